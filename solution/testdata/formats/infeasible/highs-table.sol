Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   0          inf                            oats
        1                   0          inf                            beans
        2                   0          inf                            nuts
        3                   0            2                            rice
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                 500          inf                            protein
        1                -inf           40                            fat
        2                  10           10                            total
        3                -inf            5                            loose

Model status: Infeasible

Objective value: 0
