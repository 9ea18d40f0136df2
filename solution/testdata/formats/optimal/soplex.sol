SoPlex version 8.0.3 [mode: optimized] [precision: 8 byte] [rational: GMP 6.3.0] [PaPILO  3.0.1 {ac69e19d}]
 [githash: 13e2ab24]
Copyright (c) 1996-2026 Zuse Institute Berlin (ZIB)

Reading (real) LP file <opt.mps> . . .
Reading took 0.00 seconds.

LP has 4 rows 4 columns and 12 nonzeros.

Equilibrium scaling LP (persistent)
Simplifier removed 1 rows, 0 columns, 1 nonzeros, 0 col bounds, 0 row bounds
Reduced LP has 3 rows 4 columns 11 nonzeros
Equilibrium scaling LP
type |   time |   iters | facts |    shift | viol sum | viol num | obj value 
  L  |    0.0 |       0 |     3 | 0.00e+00 | 1.31e+01 |        2 | 0.00000000e+00
  L  |    0.0 |       2 |     4 | 0.00e+00 | 0.00e+00 |        0 | 3.97142857e+01
 --- unscaling internal solution
 --- unsimplifying solution and basis
 --- unscaling external solution
 --- verifying computed solution
  L  |    0.0 |       0 |     1 | 0.00e+00 | 0.00e+00 |        0 | 3.97142857e+01
  L  |    0.0 |       0 |     1 | 0.00e+00 | 0.00e+00 |        0 | 3.97142857e+01
 --- unscaling external solution
 --- verifying computed solution

SoPlex status       : problem is solved [optimal]
Solving time (sec)  : 0.00
Iterations          : 2
Objective value     : 3.97142857e+01


Primal solution (name, value):
oats	    4.5714285714285712e+00
beans	    3.4285714285714288e+00
rice	    2.0000000000000000e+00
All other variables are zero (within 1.0e-16). Solution has 3 nonzero entries.

Dual solution (name, value):
protein	        0.5714285714285714
total	        1.2857142857142865
All other dual values are zero (within 1.0e-16).

Reduced costs (name, value):
nuts	        6.2857142857142847
rice	       -0.8571428571428579
All other reduced costs are zero (within 1.0e-16).
