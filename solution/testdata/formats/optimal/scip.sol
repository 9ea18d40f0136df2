solution status: optimal solution found
objective value:                     39.7142857142857
oats                                 4.57142857142857 	(obj:3)
beans                                3.42857142857143 	(obj:7)
rice                                                2 	(obj:1)
