\* plan *\
Maximize
profit: - long_binary_name + 0.5 w + 3 x + 2 y
Subject To
cap: n + w + 3 x + 2 y <= 12.5
mix: long_binary_name + x - y = 1
Bounds
 0 <= n
 -inf <= w <= -1
 x <= 4
 -5 <= y <= 5
Generals
n
Binaries
long_binary_name
End
