c Problem:    DIET
c Rows:       4
c Columns:    4
c Non-zeros:  12
c Status:     UNBOUNDED
c Objective:  cost = -118 (MINimum)
c
s bas 4 4 f n -118
i 1 b 122 0
i 2 l 40 -3
i 3 b 42 0
i 4 b 0 0
j 1 b 40 0
j 2 l 0 13
j 3 l 0 38
j 4 u 2 1
e o f
