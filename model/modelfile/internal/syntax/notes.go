package syntax

import (
	"fmt"
	"slices"

	"github.com/uso-exact/uso/internal/files"
)

// A note is the first message of one kind, and how many more there were.
type note struct {
	format, effect string // together they are the kind
	text           string
	line, more     int
	rivals         Set // see [Source.Doubt]
}

type notes []note

// add records a message, or counts it if its kind is there already. Only then is it spelt.
func (n *notes) add(line int, format, effect string, spell func() string) *note {
	k := slices.IndexFunc(*n, func(old note) bool { return old.format == format && old.effect == effect })
	if k >= 0 {
		(*n)[k].more++
		return &(*n)[k]
	}
	*n = append(*n, note{format: format, effect: effect, text: spell(), line: line})
	return &(*n)[len(*n)-1]
}

func (n notes) messages(file string) []string {
	slices.SortStableFunc(n, func(a, b note) int { return a.line - b.line })
	var messages []string
	for _, note := range n {
		message := fmt.Sprintf("%s:%d: %s", file, note.line, note.text)
		if note.more > 0 {
			message += fmt.Sprintf(" (and %d more like it)", note.more)
		}
		messages = append(messages, message)
	}
	return messages
}

// fill puts one of the names, quoted, for each %s in format.
func fill(format string, names []string) string {
	quoted := make([]any, len(names))
	for k, name := range names {
		quoted[k] = files.Quote(name)
	}
	return fmt.Sprintf(format, quoted...)
}

// Warn records a warning at the current line. Each %s in format takes one of
// the names, quoted. Later warnings with the same format are only counted.
func (f *Source) Warn(format string, names ...string) {
	f.warnings.add(f.Line, format, "", func() string { return fill(format, names) })
}

// Warnings returns one message for each kind of warning, in the file's order.
func (f *Source) Warnings() []string { return f.warnings.messages(f.Name) }

// Departures is Warnings for the places where the dialect is not the default.
func (f *Source) Departures() []string { return f.departures.messages(f.Name) }
