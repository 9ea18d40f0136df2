Infeasible - objective value             350
      0 protein              500                       0
**       1 fat                  100                       0
**       2 total                 50                       0
      3 loose                  0                       0
      0 oats                   0                     0.9
      1 beans                 50                       0
      2 nuts                   0                     6.8
      3 rice                   0                     0.3
