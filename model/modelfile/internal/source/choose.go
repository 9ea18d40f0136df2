package source

import (
	"cmp"
	"fmt"

	"github.com/uso-exact/uso/model/modelfile/internal/dialect"
)

// The methods below return the reading of something on which dialects differ,
// described as for [File.Warn].

// IsFor reports whether the caller has named one of the given dialects.
func (f *File) IsFor(dialects dialect.Set) bool { return cmp.Or(f.Dialect, f.Solver)&dialects != 0 }

// HasDialect reports whether the caller or the file has named a dialect.
func (f *File) HasDialect() bool { return f.Dialect|f.Writer|f.Solver != 0 }

// follows returns the dialect that decides a point which the file leaves open.
func (f *File) follows(rule dialect.Rule) dialect.Set {
	if _, stated := rule.For(f.Writer); stated {
		return cmp.Or(f.Dialect, f.Writer)
	}
	return cmp.Or(f.Dialect, f.Solver)
}

// Peek returns what Choose would, and records nothing.
func (f *File) Peek(rule dialect.Rule) dialect.Reading {
	choice, _ := rule.For(f.follows(rule))
	return choice.Reading
}

// Choose is for a convention. If no dialect settles it, a warning names those
// that depart from the default.
func (f *File) Choose(rule dialect.Rule, format string, names ...string) dialect.Reading {
	reading, _ := f.choose(f.follows(rule), rule, format, names)
	return reading
}

// Permit is Choose for something that the default refuses.
func (f *File) Permit(rule dialect.Rule, format string, names ...string) (dialect.Reading, error) {
	reading := f.Choose(rule, format, names...)
	if reading == dialect.Refused {
		return reading, f.Errorf("%s%s", fill(format, names), rule.Alternatives(f.Readers))
	}
	return reading, nil
}

// Doubt is Choose for something that is common and seldom changes the answer,
// so that refusing it would turn away good files. [File.Rivals] then lists the
// dialects whose answers are worth comparing.
func (f *File) Doubt(rule dialect.Rule, format string, names ...string) dialect.Reading {
	reading, warning := f.choose(f.follows(rule), rule, format, names)
	if warning != nil && f.Dialect|f.Solver == 0 {
		for _, other := range rule[1:] {
			warning.rivals |= (other.By & f.Readers).First()
		}
	}
	return reading
}

// Obey is for what the file says plainly, though some solvers misread it. Only
// the caller's Dialect follows them.
func (f *File) Obey(rule dialect.Rule, format string, names ...string) dialect.Reading {
	reading, _ := f.choose(f.Dialect, rule, format, names)
	return reading
}

// Restore is Obey where the solvers' reading is an equivalent model. A Solver
// that answered for that one made no mistake, so it is followed too.
func (f *File) Restore(rule dialect.Rule, format string, names ...string) dialect.Reading {
	named := f.Dialect
	defer func() { f.Dialect = named }()
	f.Dialect = cmp.Or(named, f.Solver)
	return f.Obey(rule, format, names...)
}

// ObeyQuietly is Obey without the warning.
func (f *File) ObeyQuietly(rule dialect.Rule, format string, names ...string) dialect.Reading {
	if _, stated := rule.For(f.Dialect); !stated {
		return rule[0].Reading
	}
	return f.Obey(rule, format, names...)
}

func (f *File) choose(d dialect.Set, rule dialect.Rule, format string, names []string) (dialect.Reading, *note) {
	choice, stated := rule.For(d)
	switch {
	case !stated && choice.Reading != dialect.Refused:
		return choice.Reading, f.warnings.add(f.Line, format, choice.Effect, func() string {
			return fill(format, names) + ": " + choice.Effect + rule.Alternatives(f.Readers)
		})
	case choice.Reading != rule[0].Reading && (d != f.Writer || f.Dialect != 0):
		f.departures.add(f.Line, format, choice.Effect, func() string {
			return fill(format, names) + ": for " + d.String() + " " + choice.Effect
		})
	}
	return choice.Reading, nil
}

// A Rival is a dialect that reads another model, with the reason.
type Rival struct {
	Dialect dialect.Set
	Doubt   string
}

// Rivals returns one dialect for each other reading of what [File.Doubt] was given.
func (f *File) Rivals() (rivals []Rival) {
	var listed dialect.Set
	for _, n := range f.warnings {
		for rest := n.rivals &^ listed; rest != 0; rest &^= rest.First() {
			rivals = append(rivals, Rival{rest.First(), fmt.Sprintf("%s:%d: %s", f.Name, n.line, n.text)})
		}
		listed |= n.rivals
	}
	return rivals
}
