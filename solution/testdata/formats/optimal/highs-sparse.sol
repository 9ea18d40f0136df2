Model status
Optimal

# Primal solution values
Feasible
Objective 39.7142857142857
# Columns -3
oats 4.5714285714286 0
beans 3.4285714285714 1
rice 2 3
