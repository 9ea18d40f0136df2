NAME          DIET
ROWS
 N  cost
 G  protein
 L  fat
 E  total
 L  loose
COLUMNS
    oats      cost      3              protein   3
    oats      fat       1              total     1
    beans     cost      7              protein   10
    beans     fat       2              total     1
    nuts      cost      11             protein   6
    nuts      fat       9              total     1
    nuts      loose     1
    rice      cost      1              protein   1
    rice      total     1
RHS
    rhs       protein   50             fat       40
    rhs       total     10             loose     5
BOUNDS
 UP bnd       rice      2
ENDATA
