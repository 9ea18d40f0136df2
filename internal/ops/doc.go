// Package ops holds each operation of the program once: a request goes in, and a
// report comes out. It parses no flags, knows no paths and prints nothing. The
// command and the worker only translate, and package report prints.
//
// Every operation has the form
//
//	func Name(ctx context.Context, request NameRequest) (*Report, error)
//
// If ctx ends first, it returns the cause within [machine.Grace], together with a
// report of what is proved by then. The report is nil if there is nothing to show.
// A model that is not convex gives a [*Refusal].
//
// A new operation takes four steps:
//
//  1. Add a file here, after the pattern of inspect.go. Its request embeds
//     [Request] and its report [Subject], so reading, repair and stops come with it.
//  2. Add a file to package report, with a function that makes a View of the report.
//  3. Add a command that calls operate, and a line to the table in the worker's serve.
//  4. Add a row to the table in cmd/uso-exact/doors_test.go.
//
// An option of all operations belongs in [Request], and one of repairs in [Repair].
// [DescribeOptima] leaves its list to be found as it is printed.
// [Birkhoff] is the one operation that reads no model, and so has neither.
package ops
