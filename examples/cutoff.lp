\ Three coefficients of the series do not give this LP a USO (Jaggi 2006, (3.24)).
Maximize
 0 x1 + 0 x2 + 0 x3
Subject To
 r1:  22 x1 + 65 x2 + 57 x3 = 171
 r2: -27 x1 + 28 x2 + 12 x3 =  36
End
