package target

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// The files that have more to them than a format.
const shortFile, solutionFile = "short.mps", "solution.sol"

// placeholders are the words of a command template that stand for the path of a file.
var placeholders = []struct {
	word, file string
	format     modelfile.Format // in which the model is written to it
}{
	{"{model}", "model.mps", modelfile.MPS},
	{"{lp}", "model.lp", modelfile.LP},
	{"{short-mps}", shortFile, modelfile.MPS},
	{"{json}", "model.json", modelfile.JSON},
	{"{solution}", solutionFile, ""},
}

// A program is a solver that is started once for each model, with its files in a temporary folder.
type program struct {
	template []string
	inFolder bool // it runs in that folder, since it may leave files such as Highs.log
}

func (p program) solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	folder, err := os.MkdirTemp("", "uso-fuzz-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	var answer, log cappedBuffer
	process := Process{Args: slices.Clone(p.template), Stdout: &answer, Stderr: &log}
	if p.inFolder && filepath.IsAbs(folder) {
		process.Dir = folder
	}
	if err := process.fillIn(folder, m); err != nil {
		return nil, err
	}
	exit, err := process.Run(ctx, timeout)
	if err != nil {
		return nil, err
	}
	if file, err := os.Open(filepath.Join(folder, solutionFile)); err == nil { // without it, the answer is empty
		_, _ = io.CopyN(&answer, file, maxOutput)
		_ = file.Close()
	}
	run := &Run{Answer: string(answer.data), Hung: exit.TimedOut}
	run.Log = strings.ReplaceAll(string(log.data), folder+string(filepath.Separator), "")
	if exit.Err == nil || exit.TimedOut {
		return run, nil
	}
	run.exit, run.Interrupted = strings.TrimSuffix(exit.Err.Error(), " (core dumped)"), wasInterrupted(exit.Err)
	if !exit.State.Exited() || standsForSignal(exit.State.ExitCode()) {
		run.Crash = crashCause(run.exit, run.Log)
	}
	return run, nil
}

// standsForSignal reports whether a shell would exit so after a signal. 255 is a program's own exit(-1).
func standsForSignal(exitCode int) bool { return exitCode > 128 && exitCode != 255 }

// fillIn replaces the placeholders among the arguments by paths in folder, and
// writes m there. If they name no model, it goes to standard input. If they
// name the solution, standard output is only a part of the log.
func (p *Process) fillIn(folder string, m *model.Model) error {
	hasModel := false
	for _, place := range placeholders {
		if !slices.ContainsFunc(p.Args, func(word string) bool { return strings.Contains(word, place.word) }) {
			continue
		}
		path := filepath.Join(folder, place.file)
		for k, word := range p.Args {
			p.Args[k] = strings.ReplaceAll(word, place.word, path)
		}
		if place.file == solutionFile {
			p.Stdout = p.Stderr
			continue
		}
		hasModel = true
		text, err := ModelText(m, place.format)
		if err != nil {
			return err
		}
		if place.file == shortFile {
			text = ShortenNumbers(text)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return err
		}
	}
	if hasModel {
		return nil
	}
	mps, err := ModelText(m, modelfile.MPS)
	p.Stdin = strings.NewReader(mps)
	return err
}

// ShortenNumbers respells the fractions and the long numbers of an MPS file of
// ours with the fewest digits that give the same double.
func ShortenNumbers(mps string) string {
	const longest = 20 // the reader of Clp and Cbc refuses more than 23 decimals
	var short strings.Builder
	for line := range strings.Lines(mps) {
		start := strings.LastIndexByte(line, ' ') + 1
		if last := strings.TrimSpace(line[start:]); len(last) > longest || strings.Contains(last, "/") {
			if x, err := rational.Parse(last); err == nil {
				line = line[:start] + strconv.FormatFloat(x.Float64(), 'e', -1, 64) + "\n"
			}
		}
		short.WriteString(line)
	}
	return short.String()
}

// Command returns the target that a command template describes.
func Command(template string) (*Target, error) {
	words, err := splitWords(template)
	if err != nil {
		return nil, err
	}
	var known, named []string
	for _, p := range placeholders {
		known = append(known, p.word)
	}
	for _, word := range words[1:] {
		isPlaceholder := strings.HasPrefix(word, "{") && strings.HasSuffix(word, "}") && !strings.ContainsAny(word, ` ":`)
		if isPlaceholder && !slices.Contains(known, word) {
			return nil, fmt.Errorf("unknown placeholder %.40s; choose from %s", word, strings.Join(known, ", "))
		}
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() {
			named = append(named, word) // a script, perhaps, or the solver's options
		}
	}
	path, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("cannot run the command: %w", err)
	}
	files := append([]string{path}, named...)
	return &Target{
		Name: "command", Command: template, Line: template, Files: files, solve: program{template: words}.solve,
		Maximises: strings.Contains(template, "{lp}") || strings.Contains(template, "{json}"),
	}, nil
}

// TakesShortNumbers reports whether the solver gets its files through [ShortenNumbers].
func (t *Target) TakesShortNumbers() bool { return strings.Contains(t.Line, "{short-mps}") }

// CommandFor returns the shell command that gives a program the model at path, or
// "" if the solver is none, or takes another format than the one given.
func (t *Target) CommandFor(path string, format modelfile.Format) string {
	words, err := splitWords(t.Line)
	if err != nil {
		return ""
	}
	redirection := " < " + ShellWord(path)
	for k := range words {
		for _, place := range placeholders {
			switch {
			case !strings.Contains(words[k], place.word):
			case place.file == solutionFile:
				words[k] = strings.ReplaceAll(words[k], place.word, solutionFile)
			case place.format != format:
				return ""
			default:
				words[k], redirection = strings.ReplaceAll(words[k], place.word, path), ""
			}
		}
		words[k] = ShellWord(words[k])
	}
	if redirection != "" && format != modelfile.MPS {
		return ""
	}
	return strings.Join(words, " ") + redirection
}

// ShellWord quotes a word for the shell, if that is needed.
func ShellWord(word string) string {
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("/._-", r)
	}
	if word != "" && !strings.ContainsFunc(word, isSpecial) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// splitWords splits at blanks outside single or double quotes. Nothing else is
// special, not even a backslash, so Windows paths need no care.
func splitWords(template string) ([]string, error) {
	quoted := regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
	word := regexp.MustCompile(`(` + quoted.String() + `|[^'"\s\pZ])+`)
	if stray := strings.TrimSpace(word.ReplaceAllString(template, "")); stray != "" {
		return nil, fmt.Errorf("the command has a %c that is not closed", stray[0])
	}
	words := word.FindAllString(template, -1)
	if len(words) == 0 {
		return nil, errors.New("the command is empty")
	}
	for k := range words {
		words[k] = quoted.ReplaceAllString(words[k], "$1$2")
	}
	return words, nil
}
