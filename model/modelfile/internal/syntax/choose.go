package syntax

import (
	"cmp"
	"fmt"
)

// The methods below return the reading of something on which dialects differ,
// described as for [Source.Warn].

// IsFor reports whether the caller has named one of the given dialects.
func (f *Source) IsFor(dialects Set) bool { return cmp.Or(f.Dialect, f.Solver)&dialects != 0 }

// HasDialect reports whether the caller or the file has named a dialect.
func (f *Source) HasDialect() bool { return f.Dialect|f.Writer|f.Solver != 0 }

// follows returns the dialect that decides a point which the file leaves open.
func (f *Source) follows(rule Rule) Set {
	if _, stated := rule.For(f.Writer); stated {
		return cmp.Or(f.Dialect, f.Writer)
	}
	return cmp.Or(f.Dialect, f.Solver)
}

// Peek returns the reading that Choose would take, but neither warns nor fails.
func (f *Source) Peek(rule Rule) Reading {
	choice, _ := rule.For(f.follows(rule))
	return choice.Reading
}

// Choose is for a convention. If no dialect settles it, a warning names those
// that depart from the default, or the reading fails where the default is Refused.
func (f *Source) Choose(rule Rule, format string, names ...string) Reading {
	reading, _ := f.choose(f.follows(rule), rule, format, names)
	return reading
}

// Doubt is Choose for something that is common and seldom changes the answer,
// so that refusing it would turn away good files. [Source.Rivals] then lists the
// dialects whose answers are worth comparing.
func (f *Source) Doubt(rule Rule, format string, names ...string) Reading {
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
func (f *Source) Obey(rule Rule, format string, names ...string) Reading {
	reading, _ := f.choose(f.Dialect, rule, format, names)
	return reading
}

// Restore is Obey where the solvers' reading is an equivalent model. A Solver
// that answered for that one made no mistake, so it is followed too.
func (f *Source) Restore(rule Rule, format string, names ...string) Reading {
	named := f.Dialect
	defer func() { f.Dialect = named }()
	f.Dialect = cmp.Or(named, f.Solver)
	return f.Obey(rule, format, names...)
}

// ObeyQuietly is Obey without the warning.
func (f *Source) ObeyQuietly(rule Rule, format string, names ...string) Reading {
	if _, stated := rule.For(f.Dialect); !stated {
		return rule[0].Reading
	}
	return f.Obey(rule, format, names...)
}

func (f *Source) choose(d Set, rule Rule, format string, names []string) (Reading, *note) {
	choice, stated := rule.For(d)
	switch {
	case choice.Reading == Refused:
		f.Fail("%s%s", fill(format, names), rule.Alternatives(f.Readers))
	case !stated:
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

// Rivals yields one dialect for each other reading of what [Source.Doubt] was given, with where and why it differs.
func (f *Source) Rivals(yield func(dialect Set, doubt string) bool) {
	var listed Set
	for _, n := range f.warnings {
		for rest := n.rivals &^ listed; rest != 0; rest &^= rest.First() {
			if !yield(rest.First(), fmt.Sprintf("%s:%d: %s", f.Name, n.line, n.text)) {
				return
			}
		}
		listed |= n.rivals
	}
}
