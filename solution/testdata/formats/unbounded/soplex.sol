
Primal ray (name, value):
rice	                         1
All other entries are zero.

Primal solution (name, value):
rice	50
All other variables are zero. Solution has 1 nonzero entries.
