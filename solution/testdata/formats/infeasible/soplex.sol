
Dual ray (name, value):
protein	                     1/400
total	                     -1/40
All other entries are zero.
No dual (rational) solution available.
