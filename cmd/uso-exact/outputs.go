package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
)

// checkOutputs makes sure that the files named by the given flags can be
// written, and are neither each other nor the input. It returns where the
// result is to be printed: on standard output, unless a file goes there.
func checkOutputs(cmd *cobra.Command, input string, flags ...string) (screen io.Writer, err error) {
	screen = cmd.OutOrStdout()
	writers := map[string]string{}
	for _, name := range flags {
		flag := cmd.Flags().Lookup(name)
		path := flag.Value.String()
		if !flag.Changed || path == os.DevNull {
			continue
		}
		if err := files.CheckWritable(path, input); err != nil {
			return nil, fmt.Errorf("--%s: %w", name, err)
		}
		place := files.Resolve(path)
		if files.IsStandardOutput(path) {
			place, screen = "standard output", cmd.ErrOrStderr()
		}
		if other, taken := writers[place]; taken {
			return nil, fmt.Errorf("--%s and --%s would both write to %s", other, name, place)
		}
		writers[place] = name
	}
	return screen, nil
}

// endingOf returns the ending that tells a file's format, in lower case. It looks past ".gz".
func endingOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// writeFile writes a file whole or not at all, compressed if its name ends in ".gz".
func writeFile(path string, fill func(io.Writer) error) error {
	return writeFileUntil(context.Background(), path, fill)
}

// writeFileUntil is writeFile, given up when ctx ends.
func writeFileUntil(ctx context.Context, path string, fill func(io.Writer) error) error {
	return files.Write(path, func(w io.Writer) error {
		return machine.RunLimited(ctx, func() error { return fillByName(w, path, fill) })
	})
}

func fillByName(w io.Writer, path string, fill func(io.Writer) error) error {
	if !strings.EqualFold(filepath.Ext(path), ".gz") {
		return fill(w)
	}
	packer, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // long numbers gain nothing from more effort
	if err := fill(packer); err != nil {
		return err
	}
	return packer.Close()
}

// resultFiles writes the files of a command that may be stopped at any time.
// One file's failure does not keep the others from being written. An empty path
// stands for a file that is not wanted.
type resultFiles struct {
	overtime context.Context // ends soon after the command is stopped
	warn     func(string)

	failure error // of the files that could not be written
	stopped error // set if a file was given up for lack of time
}

// outputGrace is how long the output of a stopped run may take. It leaves the
// run room to end within a second of its limit.
const outputGrace = 600 * time.Millisecond

// printGrace is what printing gets beyond that, since a slow file may have used it all.
const printGrace = outputGrace / 2

// newResultFiles prepares to write files. Call release when done.
func newResultFiles(cmd *cobra.Command) (files *resultFiles, release context.CancelFunc) {
	overtime, release := machine.Overtime(cmd.Context(), outputGrace)
	return &resultFiles{overtime: overtime, warn: warner(cmd.ErrOrStderr())}, release
}

// write finishes the file even after a stop, since it records what was proved.
func (f *resultFiles) write(path string, fill func(io.Writer) error) {
	f.attempt(path, func() error { return writeFile(path, fill) })
}

// writeOrShorten is write for a file that has a short form, which takes its place when the overtime ends.
func (f *resultFiles) writeOrShorten(path string, full, short func(io.Writer) error, warning string) {
	f.attempt(path, func() error {
		if files.IsInPlace(path) {
			return writeFile(path, full)
		}
		if err := writeFileUntil(f.overtime, path, full); !machine.Stopped(err) {
			return err
		}
		f.warn(warning)
		f.stopped = context.Cause(f.overtime)
		return writeFile(path, short)
	})
}

// writeModel writes m exactly, in the format that path's ending names, or else as MPS.
func (f *resultFiles) writeModel(path string, m *model.Model) {
	f.write(path, func(w io.Writer) error { return fillWithModel(w, path, formatFromName, m, f.warn) })
}

// writeInTime gives the file up if it is unfinished when the overtime ends.
func (f *resultFiles) writeInTime(path string, fill func(io.Writer) error) {
	f.attempt(path, func() error { return writeFileUntil(f.overtime, path, fill) })
}

// omit makes the run fail because there is nothing to write to a file that was
// asked for. Otherwise an earlier run's file would pass for this one's.
func (f *resultFiles) omit(path, reason string) {
	if path != "" {
		f.failure = errors.Join(f.failure, fmt.Errorf("%s is not written: %s", path, reason))
	}
}

// skip warns that files are not written, since the run was stopped before it did what they need.
func (f *resultFiles) skip(before string, paths ...string) {
	for _, path := range paths {
		if path != "" {
			f.warn(path + " is not written: the run was stopped before it " + before)
		}
	}
}

// print runs write, which prints the result, and gives it up when the overtime
// ends. So a pipe that nobody reads cannot hold up a run that has been stopped.
func (f *resultFiles) print(write func() error) error {
	lastChance, release := machine.Overtime(f.overtime, printGrace)
	defer release()
	return machine.RunLimited(lastChance, write)
}

func (f *resultFiles) attempt(path string, write func() error) {
	if path == "" {
		return
	}
	progress := showProgress()
	progress.Stage("writing " + path)
	err := write()
	progress.Stop()
	if machine.Stopped(err) {
		f.warn(path + " is not written: it takes too long for a run that has been stopped")
		f.stopped = context.Cause(f.overtime)
	} else {
		f.failure = errors.Join(f.failure, err)
	}
}
