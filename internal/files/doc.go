// Package files holds the plumbing between the program and its users' files.
// Code belongs here if it knows nothing of models, solutions or certificates.
// The grammar of those belongs with their subjects, in modelfile, solution
// and certify.
//
//   - text.go and unpack.go turn a file into UTF-8 text, within the limits on size.
//   - errors.go gives a fault its file and line.
//   - records.go cuts CSV and its kin into cells.
//   - matrix_*.go read a square matrix, from a table or a Matrix Market file.
//   - names.go looks up the names in a file, and invents new ones.
//   - json.go writes the JSON of reports.
//   - write.go makes an output file appear whole or not at all.
package files
