c Problem:    DIET
c Rows:       4
c Columns:    4
c Non-zeros:  12
c Status:     INFEASIBLE (FINAL)
c Objective:  cost = 70 (MINimum)
c
s bas 4 4 n i 70
i 1 b 100 0
i 2 b 20 0
i 3 s 10 7
i 4 b 0 0
j 1 l 0 -4
j 2 b 10 0
j 3 l 0 4
j 4 l 0 -6
e o f
