*SENSE:Maximize
NAME          plan
ROWS
 N  profit
 L  cap
 E  mix
COLUMNS
    MARK      'MARKER'                 'INTORG'
    long_binary_name  mix        1.000000000000e+00
    long_binary_name  profit    -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    n         cap        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    w         cap        1.000000000000e+00
    w         profit     5.000000000000e-01
    x         cap        3.000000000000e+00
    x         mix        1.000000000000e+00
    x         profit     3.000000000000e+00
    y         cap        2.000000000000e+00
    y         mix       -1.000000000000e+00
    y         profit     2.000000000000e+00
RHS
    RHS       cap        1.250000000000e+01
    RHS       mix        1.000000000000e+00
BOUNDS
 BV BND       long_binary_name
 LO BND       n          0.000000000000e+00
 MI BND       w       
 UP BND       w         -1.000000000000e+00
 UP BND       x          4.000000000000e+00
 LO BND       y         -5.000000000000e+00
 UP BND       y          5.000000000000e+00
ENDATA
