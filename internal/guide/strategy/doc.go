// Package strategy decides which floating-point method guesses for which problem.
//
// An LP is presolved once. No cheap rule tells whether the simplex method or the
// interior-point method with its crossover will be the quicker on what is left,
// so by default they race on two cores (linear.go). Each counts its work, never
// its time, and the one that needs less wins, so the guess is the same on every
// run (race.go). The interior point stays out if its factor would pass 2 GiB or
// not fit in memory. The simplex method pauses, and leaves its core to the interior
// point, if its violations fall too slowly for it to win (forecast.go).
//
// A QP without inequalities has only one active set. Any other small QP is solved by
// the primal active-set method, from a feasible vertex that the simplex method finds.
// A larger one goes to the interior-point method, whose optimum then has to become a
// basis (crossover.go).
//
// The exact solver also poses auxiliary problems that are known to have an
// optimum; the parameter solvable says so. Most come with the basis of a similar
// problem, and pivoting from there races the interior point (restart.go).
//
// Setting a method up cannot be interrupted, so the memory for it is asked for
// first (room.go).
package strategy
