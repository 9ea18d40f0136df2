/* plan */

/* Objective function */
min: -0.5 w -3 x -2 y +4 z;

/* Constraints */
cap: +w +3 x +2 y <= 12.5;
band: +6 >= +x +y -z >= -2;
mix: +x -y +0.001 z = 1;

/* Variable bounds */
-Inf <= w <= -1;
x <= 4;
-5 <= y <= 5;
z >= -Inf;
