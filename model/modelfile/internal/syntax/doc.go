// Package syntax holds what the readers and writers of the model formats have in
// common. The grammar of one format belongs in its own package, mps or lp, and
// what does not concern models at all belongs in internal/files.
//
// A reader works on a [Source]. That holds the model so far, the current line and
// the warnings (source.go), reads numbers and bounds (numbers.go), and decides the
// points on which solvers differ (choose.go) by the table of dialects (dialect*.go).
// Its methods return no errors, since a fault unwinds the reader: see files.Cursor.
//
// A writer works on an [Output], which spells numbers exactly and restates a
// model with the names that the format can hold (output*.go). Both use the
// stand-in columns of standin.go for what a format cannot say.
package syntax
