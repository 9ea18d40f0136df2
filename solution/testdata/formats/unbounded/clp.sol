Unbounded - objective value  -3.0397715e+10
      0 protein    3.0397715e+10                       0
      1 fat        1.0132572e+10                       0
      2 total      1.0132572e+10                       0
      3 loose                  0                       0
      0 oats                   0                      -3
      1 beans                  0                       7
      2 nuts                   0                      11
      3 rice                   0                       1
