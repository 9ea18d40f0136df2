\ Only the fifth coefficient decides one edge of this LP's cube (Jaggi 2006, (4.1),
\ with the second row as in his code).
Maximize
 x1 - 2 x2 - x3
Subject To
 r1: 4 x1 - 4 x2 - 2 x3 = 0
 r2:        4 x2 + 2 x3 = 0
 r3: - x1 - 4 x2 + 5 x3 = 0
End
