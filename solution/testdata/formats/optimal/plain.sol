oats 32/7
beans 24/7
nuts 0
rice 2
