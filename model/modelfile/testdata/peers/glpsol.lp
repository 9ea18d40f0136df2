\* Problem: plan *\

Minimize
 cost: - 0.5 w - 3 x - 2 y + 4 z

Subject To
 cap: + w + 3 x + 2 y <= 12.5
 band: + x + y - z - ~r_2 = -2
 mix: + x - y + 0.001 z = 1

Bounds
 0 <= ~r_2 <= 8
 -Inf <= w <= -1
 0 <= x <= 4
 -5 <= y <= 5
 z free

End
