
Value of objective function: 39.71428571

Actual values of the variables:
oats                      4.57143
beans                     3.42857
nuts                            0
rice                            2

Actual values of the constraints:
protein                        50
fat                       11.4286
total                          10
loose                           0

Objective function limits:
                                 From            Till       FromValue
oats                         2.333333               7          -1e+30
beans                               3              10          -1e+30
nuts                         4.714286           1e+30        3.773585
rice                           -1e+30        1.857143          -1e+30

Dual values with from - till limits:
                           Dual value            From            Till
protein                     0.5714286              26              82
fat                                 0          -1e+30           1e+30
total                        1.285714             6.8              18
loose                               0          -1e+30           1e+30
oats                                0          -1e+30           1e+30
beans                               0          -1e+30           1e+30
nuts                         6.285714          -1e+30        3.773585
rice                       -0.8571429             -10        5.555556
