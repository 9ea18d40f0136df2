package target

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// The placeholders of a command template, each for the path of a file.
const (
	placeMPS      = "{model}"
	placeShortMPS = "{short-mps}"
	placeLP       = "{lp}"
	placeJSON     = "{json}"
	placeSolution = "{solution}"
)

func placeholders() []string {
	return []string{placeMPS, placeLP, placeShortMPS, placeJSON, placeSolution}
}

// A program is a solver that is started once for each model.
type program struct {
	template []string
	folder   string // temporary; made when first needed
	inFolder bool   // it runs there, since it may leave files such as Highs.log
}

func (p *program) uses(placeholder string) bool {
	return slices.ContainsFunc(p.template, func(word string) bool { return strings.Contains(word, placeholder) })
}

func (p *program) path(placeholder string) string {
	name := "solution.sol"
	switch placeholder {
	case placeMPS:
		name = "model.mps"
	case placeShortMPS:
		name = "short.mps"
	case placeLP:
		name = "model.lp"
	case placeJSON:
		name = "model.json"
	}
	return filepath.Join(p.folder, name)
}

// prepare writes the files that the template names. If it names none, the
// model is returned as the standard input.
func (p *program) prepare(m *model.Model) (stdin io.Reader, err error) {
	if p.folder == "" {
		if p.folder, err = os.MkdirTemp("", "uso-fuzz-"); err != nil {
			return nil, err
		}
	}
	if err := os.Remove(p.path(placeSolution)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	hasFile := false
	for _, placeholder := range placeholders() {
		if placeholder == placeSolution || !p.uses(placeholder) {
			continue
		}
		hasFile = true
		if err := p.writeModel(m, placeholder); err != nil {
			return nil, err
		}
	}
	if hasFile {
		return nil, nil
	}
	mps, err := modelText(m, modelfile.MPS)
	return strings.NewReader(mps), err
}

func (p *program) writeModel(m *model.Model, placeholder string) error {
	format := modelfile.MPS
	switch placeholder {
	case placeLP:
		format = modelfile.LP
	case placeJSON:
		format = modelfile.JSON
	}
	text, err := modelText(m, format)
	if err != nil {
		return err
	}
	if placeholder == placeShortMPS {
		text = shortenNumbers(text)
	}
	return os.WriteFile(p.path(placeholder), []byte(text), 0o600)
}

// shortenNumbers respells long numbers with the fewest digits that give the
// same double. The MPS reader of CLP and CBC refuses more than 23 decimals.
func shortenNumbers(mps string) string {
	const longest = 20
	var short strings.Builder
	for line := range strings.Lines(mps) {
		start := strings.LastIndexByte(line, ' ') + 1
		if last := strings.TrimSpace(line[start:]); len(last) > longest {
			if x, err := strconv.ParseFloat(last, 64); err == nil {
				line = line[:start] + strconv.FormatFloat(x, 'e', -1, 64) + "\n"
			}
		}
		short.WriteString(line)
	}
	return short.String()
}

func (p *program) arguments() []string {
	args := slices.Clone(p.template)
	for k := range args {
		for _, placeholder := range placeholders() {
			args[k] = strings.ReplaceAll(args[k], placeholder, p.path(placeholder))
		}
	}
	return args
}

func (p *program) solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	stdin, err := p.prepare(m)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	var answer, log cappedBuffer
	process := isolated(ctx, p.arguments())
	process.Stdin, process.Stdout, process.Stderr = stdin, &answer, &log
	if p.inFolder && filepath.IsAbs(p.folder) {
		process.Dir = p.folder
	}
	if p.uses(placeSolution) {
		process.Stdout = &log
	}
	if err := process.Start(); err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("cannot start the solver: %w", err)
	}
	exit := process.Wait()
	if file, err := os.Open(p.path(placeSolution)); err == nil { // without it, the answer is empty
		_, _ = io.CopyN(&answer, file, maxOutput)
		_ = file.Close()
	}
	folder := p.folder + string(filepath.Separator)
	run := &Run{Answer: answer.String(), Log: strings.ReplaceAll(log.String(), folder, "")}
	switch {
	case exit == nil:
	case ctx.Err() != nil:
		run.Hung = true
	case !process.ProcessState.Exited() || standsForSignal(process.ProcessState.ExitCode()):
		cause, _ := strings.CutSuffix(exit.Error(), " (core dumped)")
		run.Crash, run.Interrupted = crashCause(cause, run.Log), wasInterrupted(exit)
	default:
		run.exit, run.Interrupted = exit.Error(), wasInterrupted(exit)
	}
	return run, nil
}

// standsForSignal reports whether a shell would exit so after a signal. 255 is a program's own exit(-1).
func standsForSignal(exitCode int) bool { return exitCode > 128 && exitCode != 255 }

func (p *program) close() {
	if p.folder != "" {
		_ = os.RemoveAll(p.folder) // at worst a temporary folder stays
	}
}
