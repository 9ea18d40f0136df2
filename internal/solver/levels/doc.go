// Package levels climbs the three proof levels: answer, shortest and sink.
//
// The answer is one optimum, or a Farkas vector or a ray (answer.go). The other
// levels need the series z(ε) at the sink, and its terms are found one power at a
// time, without knowing the sink.
//
// A side of a column or row is tied until some term gives it a slack, which
// releases it, or a multiplier, which pins it. Later terms cannot undo that, since
// they are smaller by a factor ε. Comparing powers of ε in (M + εI)z + c shows
// that, given the earlier terms, term k must satisfy the optimality conditions of
// the model's own QP, with three changes:
//
//	the cost is x[k-1], and y[k-1] is added to the rows;
//	a pinned entry is fixed at 0, and a released side has no bound;
//	a tied side has its bound at 0.
//
// That QP usually has many optima. Term k enters the next power as its data, and
// the next QP has an optimum only if no optimum of this one is shorter. So each
// power is one solve (series.go), and one projection of the origin on each of the
// primal and the dual optimal face (faces.go, project.go, nearest.go).
//
// For example, minimise 0 subject to a + b = 2 and a, b, c ≥ 0. The shortest
// optimum is (1, 1, 0) with y = 0, which releases a and b and leaves c tied. At
// power 1 the cost is (1, 1, 0), which gives y = 1 and still no multiplier to c.
// None will ever come, as c meets nothing that moves. The search ends when all
// ties are of that kind (ties.go), and they are active at the sink.
//
// Each power adds about as many digits as the optimum itself has, so the
// certificate of a sink is several times as large as that of an answer.
//
// An infeasible or unbounded model first needs term -1, its shortest repair
// (repair.go, unbounded.go). Every certificate that this package makes is still
// to be checked.
//
// [SearchCube] is the other way to the sink: it walks the cube itself, in exact
// arithmetic alone, and so suits only small models.
package levels
