// Package report prints: text for people, JSON and CSV for scripts, and SVG pictures.
// It decides how a result looks, and computes nothing but that.
//
// Each report of package ops has a file here, and in it a function that makes its
// [View]. The text of every view is written on a page (page.go), which holds the
// helpers for fields, sentences, tables and vectors. Names from users' files pass
// through [Printable].
package report
