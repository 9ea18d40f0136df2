c Problem:    DIET
c Rows:       4
c Columns:    4
c Non-zeros:  12
c Status:     OPTIMAL
c Objective:  cost = 39.71428571 (MINimum)
c
s bas 4 4 f f 39.7142857142857
i 1 l 50 0.571428571428572
i 2 b 11.4285714285714 0
i 3 s 10 1.28571428571429
i 4 b 0 0
j 1 b 4.57142857142857 0
j 2 b 3.42857142857143 0
j 3 l 0 6.28571428571429
j 4 u 2 -0.857142857142857
e o f
