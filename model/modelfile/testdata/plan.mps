NAME          plan
ROWS
 N  cost
 L  cap
 G  band
 E  mix
COLUMNS
    w         cost      -0.5           cap       1
    x         cost      -3             cap       3
    x         band      1              mix       1
    y         cost      -2             cap       2
    y         band      1              mix       -1
    z         cost      4              band      -1
    z         mix       0.001
RHS
    RHS       cap       12.5           band      -2
    RHS       mix       1
RANGES
    RNG       band      8
BOUNDS
 MI BND       w
 UP BND       w         -1
 UP BND       x         4
 LO BND       y         -5
 UP BND       y         5
 FR BND       z
ENDATA
