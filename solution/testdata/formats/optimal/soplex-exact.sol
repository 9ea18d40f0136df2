SoPlex version 8.0.3 [mode: optimized] [precision: 8 byte] [rational: GMP 6.3.0] [PaPILO  3.0.1 {ac69e19d}]
 [githash: 13e2ab24]
Copyright (c) 1996-2026 Zuse Institute Berlin (ZIB)

int:syncmode = 1
int:readmode = 1
int:solvemode = 2
real:feastol = 0.00000000e+00
real:opttol = 0.00000000e+00

Reading (rational) LP file <opt.mps> . . .
Reading took 0.00 seconds.

LP has 4 rows 4 columns and 12 nonzeros.

Initial floating-point solve . . .
Simplifier removed 1 rows, 0 columns, 1 nonzeros, 1 col bounds, 0 row bounds
Reduced LP has 3 rows 4 columns 11 nonzeros
Equilibrium scaling LP

type |   time |   iters | facts |    shift | viol sum | viol num | obj value 
  L  |    0.0 |       0 |     1 | 0.00e+00 | 1.31e+01 |        2 | 0.00000000e+00
  L  |    0.0 |       3 |     2 | 0.00e+00 | 0.00e+00 |        0 | 3.97142857e+01

 --- unsimplifying solution and basis
Store basis as old basis (from solver)
Floating-point optimal.
Max. bound violation = 0, ofm = 1e0
Max. row violation = 3/1125899906842624, ofm = 1e-15
Max. reduced cost violation = 1/4503599627370496, ofm = 1e-15
Max. dual violation = 0, ofm = 1e0
Performing rational reconstruction . . .
Tolerances reached.
Solved to optimality.

SoPlex status       : problem is solved [optimal]
Solving time (sec)  : 0.00
Iterations          : 3
Objective value     : 3.97142857e+01


Primal solution (name, value):
oats	32/7
beans	24/7
rice	2
All other variables are zero. Solution has 3 nonzero entries.

Dual solution (name, value):
protein	4/7
total	9/7
All other dual values are zero.

Reduced costs (name, value):
nuts	44/7
rice	-6/7
All other reduced costs are zero.
