Problem:    DIET
Rows:       4
Columns:    4
Non-zeros:  12
Status:     OPTIMAL
Objective:  cost = 39.71428571 (MINimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 protein      NL            50            50                    0.571429 
     2 fat          B        11.4286                          40 
     3 total        NS            10            10             =       1.28571 
     4 loose        B              0                           5 

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 oats         B        4.57143             0               
     2 beans        B        3.42857             0               
     3 nuts         NL             0             0                     6.28571 
     4 rice         NU             2             0             2     -0.857143 

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 7.11e-15 on row 1
        max.rel.err = 7.04e-17 on row 1
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.DE: max.abs.err = 8.88e-16 on column 2
        max.rel.err = 5.92e-17 on column 2
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
