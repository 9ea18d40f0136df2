package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// This file holds the kinds of flags, and the flags that many commands share.

// A flagValue is the value of a flag whose text goes through a parser.
type flagValue[T any] struct {
	value *T
	kind  string // for the help
	parse func(text string) (T, error)
}

func (v flagValue[T]) Type() string { return v.kind }

// String is empty for the zero value, which the help then does not give as a default.
func (v flagValue[T]) String() string {
	var zero T
	if text := fmt.Sprint(*v.value); text != fmt.Sprint(zero) {
		return text
	}
	return ""
}

func (v flagValue[T]) Set(text string) (err error) {
	*v.value, err = v.parse(text)
	return err
}

// parsedFlag adds a flag whose default is *value.
func parsedFlag[T any](cmd *cobra.Command, value *T, name, kind, usage string, parse func(string) (T, error)) {
	cmd.Flags().Var(flagValue[T]{value, kind, parse}, name, usage)
}

// choiceFlag adds a flag that takes one of a few words, the first by default.
// The words are listed in the help and offered by shell completion.
func choiceFlag[T ~string](cmd *cobra.Command, value *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = string(c)
	}
	*value = choices[0]
	parsedFlag(cmd, value, name, "NAME", usage+": "+strings.Join(words, ", "), func(word string) (T, error) {
		if !slices.Contains(words, word) {
			return "", errors.New("choose from " + strings.Join(words, ", "))
		}
		return T(word), nil
	})
	// This fails only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// countFlag adds a flag for a whole number from 1 to most. Its default is *value.
func countFlag(cmd *cobra.Command, value *int, name, usage string, most int) {
	parsedFlag(cmd, value, name, "N", usage, func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 || n > most {
			return 0, fmt.Errorf("want a whole number from 1 to %d", most)
		}
		return n, nil
	})
}

// timeFlag adds a flag for a length of time. It takes a bare number as seconds, as other solvers do.
func timeFlag(cmd *cobra.Command, value *time.Duration, name, usage string) {
	parsedFlag(cmd, value, name, "TIME", usage, func(text string) (time.Duration, error) {
		limit, err := time.ParseDuration(text)
		if err != nil {
			limit, err = time.ParseDuration(text + "s")
		}
		if err != nil || limit < 0 {
			return 0, errors.New("want a time such as 90s, 10m or 1h30m")
		}
		return limit, nil
	})
}

// limitFlags bound the resources of a command.
type limitFlags struct {
	time    time.Duration
	memory  machine.Bytes
	threads int
}

// addLimitFlags adds --time-limit, --memory-limit and --threads to cmd.
func addLimitFlags(cmd *cobra.Command) *limitFlags {
	const mostThreads = 1024 // more is a slip, and would cost memory
	f := new(limitFlags)
	timeFlag(cmd, &f.time, "time-limit", "stop after this long, as in 90s or 10m")
	parsedFlag(cmd, &f.memory, "memory-limit", "SIZE",
		"stop before using more memory than this, as in 512MiB (default the machine's)", machine.ParseBytes)
	countFlag(cmd, &f.threads, "threads", "use at most N cores (default all)", mostThreads)
	return f
}

// apply puts the limits on the command's context. Call the result when done.
func (f *limitFlags) apply(cmd *cobra.Command) context.CancelFunc {
	if f.threads > 0 {
		runtime.GOMAXPROCS(f.threads)
	}
	ctx, releaseTime := machine.WithTime(cmd.Context(), f.time, 0)
	ctx, releaseMemory := machine.Watch(ctx, f.memory)
	cmd.SetContext(ctx)
	return func() {
		releaseMemory()
		releaseTime()
	}
}

// modelFlags are the flags of every command that reads a model.
type modelFlags struct {
	relax   bool
	numbers string
	dialect modelfile.Dialect // empty unless the flag is given
}

// addModelFlags adds --relax, --numbers and --dialect to cmd.
func addModelFlags(cmd *cobra.Command) *modelFlags {
	f := new(modelFlags)
	cmd.Flags().BoolVar(&f.relax, "relax", false, "treat integer variables as continuous")
	choiceFlag(cmd, &f.numbers, "numbers", "read the model's numbers as written or rounded to doubles",
		"exact", "float64")
	choiceFlag(cmd, &f.dialect, "dialect", "read the model as this solver does", modelfile.Dialects()...)
	f.dialect, cmd.Flags().Lookup("dialect").DefValue = "", ""
	return f
}

// options returns what the flags ask for, with warnings going to standard error.
func (f *modelFlags) options(cmd *cobra.Command) modelfile.Options {
	return modelfile.Options{
		Relax: f.relax, Float64: f.numbers == "float64", Dialect: f.dialect, Warn: warner(cmd.ErrOrStderr()),
	}
}

// request returns a request for the model at path, to be read as the flags ask.
func (f *modelFlags) request(cmd *cobra.Command, path string) ops.Request {
	return ops.Request{File: inputAt(path), Reading: f.options(cmd)}
}

// read reads the model at path, and gives up when the command's context ends.
func (f *modelFlags) read(cmd *cobra.Command, path string) (*model.Model, error) {
	return ops.Load(cmd.Context(), f.request(cmd, path))
}

// inputAt returns the file at path, or standard input if that is "-".
func inputAt(path string) ops.Input {
	return ops.Input{Name: files.Name(path), Open: func() (io.ReadCloser, error) {
		if path == "-" {
			return standardInput{os.Stdin}, nil
		}
		return os.Open(path)
	}}
}

// standardInput stays open. Unlike [io.NopCloser] it lets a reader ask for the file's size.
type standardInput struct{ *os.File }

func (standardInput) Close() error { return nil }
