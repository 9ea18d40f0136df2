package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
)

const (
	exitDone     = 0
	exitRejected = 1 // the command returned errRejected
	exitBadInput = 2 // it returned any other error
	exitStopped  = 3 // it returned its context's error or cause
)

// errRejected is for a command that has printed a negative verdict as its
// result. Nothing more is printed.
var errRejected = errors.New("rejected")

// finish prints the error of a command and returns its exit code.
func finish(stderr io.Writer, err error) int {
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errRejected):
		return exitRejected
	case machine.Stopped(err):
		printMessage(stderr, "stopped: "+err.Error())
		return exitStopped
	}
	printMessage(stderr, err.Error())
	return exitBadInput
}

// warner returns a function that prints warnings, and keeps them for the command's JSON.
func warner(stderr io.Writer) func(string) {
	return func(warning string) {
		if stream, ok := stderr.(files.JSONStream); ok {
			stream.Warnings.Add(warning)
		}
		printMessage(stderr, "warning: "+warning)
	}
}

func printMessage(stderr io.Writer, message string) {
	fmt.Fprintln(stderr, "uso-exact:", report.PrintableLines(message))
}
