Model status
Optimal

# Primal solution values
Feasible
Objective 39.7142857142857
# Columns 4
oats 4.5714285714286
beans 3.4285714285714
nuts 0
rice 2
# Rows 4
protein 50
fat 11.4285714285714
total 10
loose 0

# Dual solution values
Feasible
# Columns 4
oats 0
beans 0
nuts 6.2857142857143
rice -0.8571428571429
# Rows 4
protein 0.5714285714286
fat 0
total 1.2857142857143
loose 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 4
oats 1
beans 1
nuts 0
rice 2
# Rows 4
protein 0
fat 1
total 2
loose 1
