*<meta creator='lp_solve v5.5'>
*<meta rows=3>
*<meta columns=4>
*<meta equalities=1>
*<meta integers=0>
*<meta origsense='MIN'>
*
NAME          plan    
ROWS
 N  cost    
 L  cap     
 G  band    
 E  mix     
COLUMNS
    w         cost      -0.500000000   cap       1.0000000000
    x         cost      -3.000000000   cap       3.0000000000
    x         band      1.0000000000   mix       1.0000000000
    y         cost      -2.000000000   cap       2.0000000000
    y         band      1.0000000000   mix       -1.000000000
    z         cost      4.0000000000   band      -1.000000000
    z         mix       0.0010000000
RHS
    RHS       cap       12.500000000   band      -2.000000000
    RHS       mix       1.0000000000
RANGES
    RGS       band      8.0000000000
BOUNDS
 MI BND       w       
 UP BND       w         -1.000000000
 UP BND       x         4.0000000000
 LO BND       y         -5.000000000
 UP BND       y         5.0000000000
 FR BND       z       
ENDATA
