* Problem:    plan
* Class:      LP
* Rows:       3
* Columns:    4
* Non-zeros:  9
* Format:     Fixed MPS
*
NAME          plan
ROWS
 N  R0000000
 L  cap
 E  band
 E  mix
COLUMNS
    w         R0000000          -0.5   cap                  1
    x         R0000000            -3   cap                  3
    x         band                 1   mix                  1
    y         R0000000            -2   cap                  2
    y         band                 1   mix                 -1
    z         R0000000             4   band                -1
    z         mix       1.0000000E-3
RHS
    RHS1      cap               12.5   band                -2
    RHS1      mix                  1
RANGES
    RNG1      band                 8
BOUNDS
 MI BND1      w       
 UP BND1      w                   -1
 UP BND1      x                    4
 LO BND1      y                   -5
 UP BND1      y                    5
 FR BND1      z       
ENDATA
