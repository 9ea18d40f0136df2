\ Three variables with bounds and no rows. Q is diagonally dominant.
Minimize
 cost: - 9 x - 4 y + z + [ 3 x^2 + 2 x * y + 4 y^2 - 4 y * z + 3 z^2 ] / 2
Bounds
 x <= 2
 -1 <= z <= 1
End
