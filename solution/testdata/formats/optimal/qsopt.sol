status = OPTIMAL
status OPTIMAL
	Value = 278/7
VARS:
oats = 32/7
beans = 24/7
rice = 2
REDUCED COST:
nuts = 44/7
rice = -6/7
PI:
protein = 4/7
total = 9/7
SLACK:
fat = 200/7
loose = 5
