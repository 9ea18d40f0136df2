\ Three variables, and a whole segment of optima.
Maximize
 gain: x1 + 2 x2
Subject To
 stock: x1 + 2 x2 + x3 = 5
End
