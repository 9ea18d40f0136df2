package modelfile

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/lp"
	"github.com/uso-exact/uso/model/modelfile/internal/mps"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// noBreakSpace stands for blanks in text copied from web pages.
const noBreakSpace = "\u00a0"

// withPlainBlanks leaves JSON alone, since its names may hold any character.
func withPlainBlanks(text string) string {
	if isJSON(text) {
		return text
	}
	return strings.ReplaceAll(text, noBreakSpace, " ")
}

func trimStart(text string) string {
	return strings.TrimLeftFunc(text, func(r rune) bool { return r <= ' ' })
}

// A parser reads one format.
type parser func(file *syntax.Source, text string) (*model.Model, error)

func isJSON(text string) bool { return strings.HasPrefix(trimStart(text), "{") }

// parserFor chooses by the first word of a text, and fails if no
// model begins so. No two formats share an opening or a comment mark.
func parserFor(file *syntax.Source, text string) (parser, error) {
	start := trimStart(text)
	if start == "" {
		return nil, file.Errorf("the file is empty")
	}
	word, rest := start, ""
	if end := strings.IndexAny(start, " \t\n:\\"); end > 0 {
		word, rest = start[:end], strings.TrimLeft(start[end:], " \t")
	}
	switch {
	case isJSON(text):
		return readJSON, nil
	case start[0] == '*' || mps.IsKeyword(word):
		return mps.Read, nil
	case start[0] == '/', lp.IsSense(word) && strings.HasPrefix(rest, ":"):
		return lp.ReadLPSolve, nil
	case start[0] == '\\' || lp.IsSense(word) || strings.EqualFold(word, "Problem"):
		return lp.Read, nil
	case file.IsFor(syntax.LPSolve): // whose objective needs no opening word
		return lp.ReadLPSolve, nil
	}
	file.Line = 1 + strings.Count(text[:len(text)-len(start)], "\n")
	advice := ""
	if line, _, _ := strings.Cut(start, "\n"); strings.HasSuffix(strings.TrimSpace(line), ";") {
		advice = "; an lp_solve file without min: or max: needs --dialect lp_solve"
	} else if strings.HasPrefix(start, "```") {
		advice = "; remove the Markdown fence around the model"
	}
	const openings = "NAME or ROWS (MPS), Minimize or Maximize (LP) or { (JSON)"
	return nil, file.Errorf("not a model: expected %s, found %s%s", openings, files.Quote(word), advice)
}
