// Package guide states what the floating-point solvers in its sub-packages are
// given and what they return, and holds the few parts that several of them use:
// scaling, the pricing [Shortlist], and the [Meter] that counts their work.
//
// A guide only guesses a basis. Exact arithmetic confirms or repairs the guess,
// so a wrong one costs time and nothing else.
//
// # Words
//
// All guides treat columns and rows alike, as the entries of a [Problem]. In the
// textbooks' terms a row's entry is its logical (slack) variable, an entry's
// value is a primal variable, and its multiplier is a reduced cost or a dual.
//
// # The guides
//
//   - strategy chooses among the others, and is what the exact solver calls.
//   - simplex has the dual and the primal simplex method and the crossover for
//     LPs. It works on what presolve leaves.
//   - activeset has the primal and the dual active-set method for QPs.
//   - lu factors the bases of both.
//   - interior is the interior-point method for LPs and QPs.
//   - precise pivots with 128 to 32,768 bits, where float64 has failed.
package guide
