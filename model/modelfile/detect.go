package modelfile

import (
	"strings"

	"github.com/uso-exact/uso/internal/textfile"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/jsonmodel"
	"github.com/uso-exact/uso/model/modelfile/internal/lp"
	"github.com/uso-exact/uso/model/modelfile/internal/mps"
	"github.com/uso-exact/uso/model/modelfile/internal/source"
)

// noBreakSpace stands for blanks in text copied from web pages.
const noBreakSpace = "\u00a0"

func trimStart(text string) string {
	return strings.TrimLeftFunc(text, func(r rune) bool { return r <= ' ' })
}

// readAnyFormat chooses by the first word. No two formats share an opening or
// a comment mark.
func readAnyFormat(file *source.File, text string) (*model.Model, error) {
	if strings.HasPrefix(trimStart(text), "{") {
		return jsonmodel.Read(file, text)
	}
	if strings.Contains(text, noBreakSpace) {
		text = strings.ReplaceAll(text, noBreakSpace, " ")
	}
	start := trimStart(text)
	if start == "" {
		return nil, file.Errorf("the file is empty")
	}
	word, rest := start, ""
	if end := strings.IndexAny(start, " \t\n:\\"); end > 0 {
		word, rest = start[:end], strings.TrimLeft(start[end:], " \t")
	}
	switch {
	case start[0] == '*' || mps.IsKeyword(word):
		return mps.Read(file, text)
	case start[0] == '/', lp.IsSense(word) && strings.HasPrefix(rest, ":"):
		return lp.ReadLPSolve(file, text)
	case start[0] == '\\' || lp.IsSense(word):
		return lp.Read(file, text)
	}
	file.Line = 1 + strings.Count(text[:len(text)-len(start)], "\n")
	return nil, file.Errorf("not a model: expected NAME or ROWS (MPS), Minimize or Maximize (LP) or { (JSON), found %s",
		textfile.Quote(word))
}
