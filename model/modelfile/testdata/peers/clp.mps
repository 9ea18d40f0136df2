NAME          plan    
ROWS
 N  OBJROW
 L  cap
 L  band
 E  mix
COLUMNS
    w         OBJROW     -0.5          cap       1.          
    x         OBJROW     -3.           cap       3.          
    x         band      1.             mix       1.          
    y         OBJROW     -2.           cap       2.          
    y         band      1.             mix        -1.        
    z         OBJROW    4.             band       -1.        
    z         mix       0.001       
RHS
    RHS       cap       12.5           band      6.          
    RHS       mix       1.          
RANGES
    RANGE     band      8.          
BOUNDS
 MI BOUND     w               -1e+30
 UP BOUND     w          -1.        
 UP BOUND     x         4.          
 LO BOUND     y          -5.        
 UP BOUND     y         5.          
 FR BOUND     z                1e+30
ENDATA
