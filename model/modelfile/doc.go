// Package modelfile reads and writes models.
//
// [Read] takes MPS and QPS in fixed or free form, CPLEX LP, lp_solve's LP and
// a JSON model, plain or compressed with gzip or bzip2. [Write] produces MPS,
// CPLEX LP and JSON. Numbers are exact both ways: 0.1 is 1/10, and a number
// may be a fraction such as 1/3.
//
// [Dialect] lists the points on which solvers differ. docs/model-files.md
// describes the JSON model, and docs/limits.md the limits on input.
//
// # MPS files
//
// Names with blanks need fixed form, and a file that is one model in fixed form
// and another in free form is refused. After a line's first two fields, a word
// that begins with $ starts a comment, unless it names a row or column. The
// first N row is the objective, and the others are dropped. A column whose lines
// are not adjacent is one column. MI leaves the upper bound alone.
//
// A range R makes a G row [b, b+|R|], an L row [b-|R|, b], and an E row run from
// b to b+R. QUADOBJ, or QSECTION on the objective, holds one triangle of Q in
// ½xᵀQx. QMATRIX holds all of Q, and CGAL's DMATRIX all of Q/2.
//
// # CPLEX LP files
//
// A variable lies in [0, ∞) unless Bounds says otherwise. Columns are in the
// order of their first mention, and unnamed rows are c1, c2, … by position. Rows
// that share a name are told apart by _2, _3, …. A name may hold paired
// brackets, as in x[1,2]. A quadratic part [ … ] is halved only if / 2 follows.
// The columns ~r_N of glpsol are read as the ranged rows that they stand for.
//
// Any new word is a new variable, so a slip can change the model unnoticed.
// Unless a dialect is named, the reader refuses what the file itself shows to be
// a slip: x/2 or x; beside a variable x, terms in parentheses, and a bound on
// Chairs when only chairs is used. A name such as flow/2 passes if it recurs and
// stands in one sum with flow. Any other variable that is in no row and not in
// the objective draws a warning.
//
// # lp_solve's LP files
//
// Only lp_solve reads this format, so its rules hold in every dialect. The +
// between terms is optional. An unnamed comparison with one variable is a bound;
// of two bounds the tighter counts, and free and bin replace them. The line
// "name: >= 2" adds to a row the side that it lacks. Unnamed rows are R1, R2, ….
// Versions of lp_solve differ on a file without min: or max:, so such a file
// needs the dialect LPSolve, and is then maximised. The format has no closing
// word, so a file that was cut between two statements cannot be noticed.
package modelfile
