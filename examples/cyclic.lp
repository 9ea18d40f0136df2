\ An LP whose cube has a directed cycle (Jaggi 2006, (4.2)).
Maximize
 x1 + x2 + x3
Subject To
 r1:  8 x1 +   x2 +  8 x3 = -1
 r2: -3 x1 + 3 x2 -  4 x3 =  1
 r3: 15 x1 - 9 x2 + 21 x3 =  1
End
