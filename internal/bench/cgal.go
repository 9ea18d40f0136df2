package bench

import (
	"context"
	_ "embed" // for the driver
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

//go:embed driver/cgal.cpp
var cgalDriver string

const cgalName = "CGAL"

// cgalTakes reports whether m is a QP that is small enough. CGAL requires that each column's bounds admit a value.
func (s *session) cgalTakes(m *model.Model) bool {
	return s.cgal != "" && !m.IsLinear() && max(len(m.Rows), len(m.Columns)) <= s.CGALMaxSize &&
		!slices.ContainsFunc(m.Columns, model.Column.IsCrossed)
}

// cgalJob writes CGAL's copy of m, and returns the job that solves it.
func (s *session) cgalJob(m *model.Model) (job, error) {
	const input, output = "cgal.in", "cgal.out"
	text, scale := integerProgram(m)
	constant := m.Constant // the job must not hold on to m
	return job{
		runner: cgalName, command: []string{s.cgal, input, output}, limit: s.CGALTimeLimit, output: output, read: readCGAL,
		restore:   func(v rational.Number) string { return v.Quo(scale).Add(constant).String() },
		secondTry: []string{s.cgal, input, output, "unfiltered"},
	}, os.WriteFile(filepath.Join(s.scratch, input), text, 0o600)
}

func readCGAL(e exit) (answer, error) {
	if e.code != 0 {
		return e.failure()
	}
	status, objective, _ := strings.Cut(strings.TrimSpace(string(e.output)), " ")
	return claim(status, objective)
}

// compileDriver returns the driver's program, which it keeps in the user's cache folder.
func (s *session) compileDriver(ctx context.Context) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = s.Out
	}
	if cache, err = filepath.Abs(filepath.Join(cache, "uso-exact")); err != nil {
		return "", err
	}
	program := filepath.Join(cache, "cgal-"+digest(cgalDriver)+".exe")
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	if err := os.MkdirAll(cache, 0o777); err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp(cache, "build-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	s.Notify("compiling the driver for CGAL into " + cache)
	built := filepath.Join(scratch, "cgal.exe")
	cmd := exec.CommandContext(ctx, "g++", "-std=c++17", "-O2", "-DNDEBUG", "-o", built, "-x", "c++", "-", "-lmpfr", "-lgmp")
	cmd.Stdin, cmd.WaitDelay = strings.NewReader(cgalDriver), time.Second/2
	messages, err := cmd.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case err != nil:
		return "", fmt.Errorf("the driver for CGAL needs g++ and the headers of CGAL, GMP and MPFR: %w\n%.1000s", err, messages)
	}
	return program, os.Rename(built, program)
}
