package lp

import (
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
)

// censusSize is the size of text from which counting first is worth a second pass. Tables that
// grow as a file is read take up to three times their final memory.
const censusSize = 32 << 20

// A census counts the names of a large text, so that each table is allocated
// once. It only guesses at the grammar: a wrong count costs memory and no more.
type census struct {
	index   *files.NameIndex
	entries []int32       // by name, how often it stands in a row
	slab    []model.Entry // room for all those
}

// reserve makes room for the model in the text that l is about to scan.
func (p *parser) reserve(l lexer) {
	c := &census{index: files.NewNameIndex(0)}
	l.onComment = func(string, int) {}
	inRows := l.style == lpSolveStyle
	var rows, entries int
	for t, next := l.scan(), l.scan(); t.kind != endOfFile; t, next = next, l.scan() {
		switch {
		case t.isRelation() && inRows:
			rows++
		case t.kind != nameToken || next.is(":"):
		case t.startsLine && l.style != lpSolveStyle && keywordOf(t.text) != noKeyword:
			inRows = keywordOf(t.text) == subjectTo
		default:
			k, isNew := c.index.Add(t.text, len(c.entries))
			if isNew {
				c.entries = append(c.entries, 0)
			}
			if inRows {
				c.entries[k]++
				entries++
			}
		}
	}
	columns := len(c.entries)
	c.slab, p.census = make([]model.Entry, entries), c
	p.columns = make([]columnState, 0, columns)
	p.Start(rows, columns)
}

// room returns an empty slice that has room for the entries of the named column, if they were counted.
func (c *census) room(name string) (entries []model.Entry) {
	if c == nil {
		return nil
	}
	if k, found := c.index.Find(name); found && c.entries[k] > 0 {
		entries, c.slab = c.slab[:0:c.entries[k]], c.slab[c.entries[k]:]
	}
	return entries
}
