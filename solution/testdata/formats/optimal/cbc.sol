Optimal - objective value 39.71428571
      0 oats           4.5714286           4.4408921e-16
      1 beans          3.4285714            1.110223e-15
      2 nuts                   0               6.2857143
      3 rice                   2             -0.85714286
