package bench

import (
	"context"
	"crypto/sha256"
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

// CGAL returns CGAL's solver, which takes the quadratic programs that have at
// most maxSize rows and maxSize columns. It compiles a driver into the folder
// cache, unless one is there, and tells notify before it does.
func CGAL(ctx context.Context, cache string, limit time.Duration, maxSize int, notify func(string)) (*Peer, error) {
	program, err := compileDriver(ctx, cache, notify)
	if err != nil {
		return nil, err
	}
	return &Peer{
		takes: func(m *model.Model) bool {
			// CGAL requires that each column's bounds admit a value.
			crossed := slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.IsCrossed() })
			return !m.IsLinear() && !crossed && max(len(m.Rows), len(m.Columns)) <= maxSize
		},
		job: func(m *model.Model, s *subject) (job, error) {
			input, output := filepath.Join(s.scratch, "cgal.in"), filepath.Join(s.scratch, "cgal.out")
			text, scale := integerProgram(m)
			constant := m.Constant
			restore := func(v rational.Number) rational.Number { return v.Quo(scale).Add(constant) }
			filtered := job{
				runner:  cgalName,
				command: []string{program, input, output},
				limit:   limit,
				output:  output,
				judge:   func(e exit) (answer, error) { return judgeCGAL(e, restore) },
			}
			// The floating-point filter is faster, but can stop short of the optimum.
			unfiltered := filtered
			unfiltered.command = []string{program, input, output, "unfiltered"}
			filtered.fallback = &unfiltered
			return filtered, os.WriteFile(input, text, 0o600)
		},
	}, nil
}

func judgeCGAL(e exit, restore func(rational.Number) rational.Number) (answer, error) {
	if e.code != 0 {
		return answer{}, e.failure()
	}
	status, objective, _ := strings.Cut(strings.TrimSpace(string(e.output)), " ")
	return newAnswer(Outcome(status), objective, restore)
}

func compileDriver(ctx context.Context, cache string, notify func(string)) (string, error) {
	digest := sha256.Sum256([]byte(cgalDriver))
	program := filepath.Join(cache, fmt.Sprintf("cgal-%x.exe", digest[:6]))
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
	notify("compiling the driver for CGAL into " + cache)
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
