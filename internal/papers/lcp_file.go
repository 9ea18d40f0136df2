package papers

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/rational"
)

// The first release reads only symmetric matrices, but refuses others by name.
// It misreads none, so they need no version of their own.
const lcpHeader = "LCP 1"

// IsLCPFileName reports whether a path names an LCP file, packed or not.
func IsLCPFileName(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".lcp")
}

// ReadLCPFile reads the problem in a file: the line "LCP 1", and then one line for
// each variable with its row of M, a bar, and its entry of q. A # begins a comment.
func ReadLCPFile(ctx context.Context, path string, warn func(string)) (*LCP, error) {
	text, err := files.ReadTextFile(path, warn)
	if err != nil {
		return nil, err
	}
	p, line, err := parseLCP(text)
	if err == nil {
		err = p.checkPMatrix(ctx)
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		return nil, &files.Error{File: files.Name(path), Line: line, Err: err}
	case p.unproved && warn != nil:
		warn("M has too many principal minors to prove it a P-matrix; each vertex that is visited tests its own")
	}
	return p, nil
}

// parseLCP returns, with an error, the line at fault or 0.
func parseLCP(text string) (p *LCP, number int, err error) {
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		words := strings.Join(strings.Fields(line), " ")
		switch {
		case words == "":
		case p != nil:
			if err := p.addRow(words); err != nil {
				return nil, number, err
			}
		case strings.EqualFold(words, lcpHeader):
			p = new(LCP)
		default:
			return nil, number, fmt.Errorf("an LCP file begins with %q, not %s", lcpHeader, files.Quote(words))
		}
	}
	switch {
	case p == nil:
		return nil, 0, fmt.Errorf("the file is empty, but an LCP file begins with %q", lcpHeader)
	case len(p.M) > 0 && len(p.M) < len(p.M[0]):
		return nil, number, fmt.Errorf("the file ends after %d of M's %d rows", len(p.M), len(p.M[0]))
	}
	return p, 0, nil
}

func (p *LCP) addRow(line string) error {
	left, right, _ := strings.Cut(line, "|")
	words, i := strings.Fields(left), len(p.M)
	switch {
	case len(words) == 0 || len(strings.Fields(right)) != 1:
		return errors.New("a line has a row of M, a bar and one entry of q, as in 2 -1 | 3")
	case len(words) > maxLCPSize:
		return fmt.Errorf("the row has %d entries, and the limit is %d", len(words), maxLCPSize)
	case i > 0 && len(words) != len(p.M[0]):
		return fmt.Errorf("this row of M has %d entries, but the first has %d", len(words), len(p.M[0]))
	case i == len(words):
		return fmt.Errorf("the matrix M has more rows than its %d columns", len(words))
	}
	row := make([]rational.Number, len(words)+1)
	for j, word := range append(words, strings.TrimSpace(right)) {
		var err error
		if row[j], err = files.ParseNumber(word); err != nil {
			return err
		}
	}
	p.M, p.Q = append(p.M, slices.Clip(row[:len(words)])), append(p.Q, row[len(words)])
	return nil
}

// Write writes p as [ReadLCPFile] reads it.
func (p *LCP) Write(w io.Writer) error {
	var text strings.Builder
	text.WriteString(lcpHeader + "\n")
	for i, row := range p.M {
		for _, x := range row {
			text.WriteString(x.String() + " ")
		}
		text.WriteString("| " + p.Q[i].String() + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}
