Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     LB            0          inf            0            6  oats
        1     LB            0          inf            0           17  beans
        2     LB            0            2            0           17  nuts
        3     BS            0          inf           50            0  rice
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     LB           50          inf           50           -1  protein
        1     BS         -inf           40            0           -0  fat
        2     BS           10          inf           50           -0  total
        3     BS         -inf            5            0           -0  loose

Model status: Unbounded

Objective value: -50
