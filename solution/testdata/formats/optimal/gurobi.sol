# Solution for model DIET
# Objective value = 3.9714285714285715e+01
oats 4.5714285714285712e+00
beans 3.4285714285714284e+00
nuts 0
rice 2
