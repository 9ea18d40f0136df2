Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf      4.57143            0  oats
        1     BS            0          inf      3.42857            0  beans
        2     LB            0          inf            0      6.28571  nuts
        3     UB            0            2            2    -0.857143  rice
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     LB           50          inf           50     0.571429  protein
        1     BS         -inf           40      11.4286           -0  fat
        2     FX           10           10           10      1.28571  total
        3     BS         -inf            5            0           -0  loose

Model status: Optimal

Objective value: 39.7142857142857
