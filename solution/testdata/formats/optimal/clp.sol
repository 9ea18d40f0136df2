Optimal - objective value       39.714286
      0 protein               50              0.57142857
      1 fat            11.428571                       0
      2 total                 10               1.2857143
      3 loose                  0                       0
      0 oats           4.5714286           4.4408921e-16
      1 beans          3.4285714            1.110223e-15
      2 nuts                   0               6.2857143
      3 rice                   2             -0.85714286
