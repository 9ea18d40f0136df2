Model status
Unbounded

# Primal solution values
Feasible
Objective -50
# Columns 4
oats 0
beans 0
nuts 0
rice 50
# Rows 4
protein 50
fat 0
total 50
loose 0

# Dual solution values
Infeasible
# Columns 4
oats 6
beans 17
nuts 17
rice 0
# Rows 4
protein -1
fat 0
total 0
loose 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 4
oats 0
beans 0
nuts 0
rice 1
# Rows 4
protein 0
fat 1
total 1
loose 1
