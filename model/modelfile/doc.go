// Package modelfile reads and writes models.
//
// [Read] takes MPS and QPS in fixed or free form, CPLEX LP, lp_solve's LP and
// a JSON model, plain or compressed with gzip or bzip2. [Write] produces MPS,
// CPLEX LP and JSON. Numbers are exact both ways: 0.1 is 1/10, and a number
// may be a fraction such as 1/3.
//
// The formats and their dialects are described in docs/model-files.md, and the
// limits on input in docs/limits.md.
package modelfile
