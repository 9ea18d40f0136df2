package vipr

// Reading. The numbers of a derivation stay text until they are needed, so that other cores convert them.

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A problem is all of a proof but its derivations.
type problem struct {
	variables   []string
	isInteger   []bool
	objective   *linear
	improving   sense // atLeast for a maximisation
	constraints []*constraint
	solutions   []*constraint // which have only a left-hand side

	claimsInfeasible bool
	claimed          model.Bounds
	derivations      int
}

type constraint struct {
	name        string
	line, index int
	sense       sense
	assumptions []int // sorted
	isBound     bool  // it has one variable

	// linear converts the numbers. If it fails it sets err, for which the constraint's own step is refused.
	linear func() *linear
	err    error
}

func ready(l *linear) func() *linear { return func() *linear { return l } }

type reason int

const (
	assumed reason = iota
	cutoff
	unsplit
	combined
	rounded
	weak
	incomplete
)

// A step is a derivation.
type step struct {
	*constraint
	reason      reason
	terms       []term // to unsplit: a constraint and its branch, twice
	localBounds int    // how many of the terms are the bounds that a weak step may use
	lastUse     int
}

type term struct {
	*constraint
	index  int
	weight string
}

// A scanner reads words. After its first error, all that it reads is empty or zero.
type scanner struct {
	in   *bufio.Reader
	rest string // of the current line
	line int
	err  error

	variables int
	objective []entry
	skims     bool // only the references between constraints are wanted
}

func newScanner(r io.Reader) *scanner { return &scanner{in: bufio.NewReaderSize(r, 1<<16)} }

func (s *scanner) fail(format string, args ...any) {
	s.err = cmp.Or(s.err, error(&SyntaxError{s.line, fmt.Errorf(format, args...)}))
}

// next returns the next word, or "" at the end.
func (s *scanner) next() string {
	for s.err == nil {
		text := s.rest
		for text != "" && text[0] <= ' ' {
			text = text[1:]
		}
		if text != "" && text[0] != '%' {
			end := 1
			for end < len(text) && text[end] > ' ' {
				end++
			}
			s.rest = text[end:]
			return text[:end]
		}
		var err error
		if s.rest, err = s.in.ReadString('\n'); s.rest != "" {
			s.line++
		} else if errors.Is(err, io.EOF) {
			break
		}
		if err != nil && !errors.Is(err, io.EOF) {
			s.fail("%w", err)
		}
	}
	return ""
}

func (s *scanner) word() string {
	word := s.next()
	if word == "" {
		s.fail("the file ends too early")
	}
	return word
}

// choice returns which of the words comes next.
func (s *scanner) choice(words ...string) int {
	word := s.word()
	k := slices.Index(words, word)
	if k < 0 {
		s.fail("expected %s, found %.40q", strings.Join(words, " or "), word)
	}
	return max(k, 0)
}

func (s *scanner) count() int { return s.countIn(s.word()) }

func (s *scanner) countIn(word string) int {
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 || n >= 1<<30 {
		s.fail("expected a count or an index below 2^30, found %.40q", word)
		return 0
	}
	return n
}

// times calls read n times, or until an error. So a false count costs no memory.
func (s *scanner) times(n int, read func()) {
	for ; n > 0 && s.err == nil; n-- {
		read()
	}
}

func (s *scanner) variable() int32 {
	j := s.count()
	if j >= s.variables {
		s.fail("there is no variable %d", j)
	}
	return int32(j)
}

type entry struct {
	variable int32
	value    string
}

func (s *scanner) entries() []entry {
	word := s.word()
	if word == "OBJ" {
		return s.objective
	}
	n := s.countIn(word)
	if s.skims {
		s.times(2*n, func() { s.word() })
		return nil
	}
	entries := make([]entry, 0, min(n, s.variables))
	s.times(n, func() { entries = append(entries, entry{s.variable(), s.word()}) })
	return entries
}

func (s *scanner) constraint(index int) *constraint {
	c := &constraint{name: strings.Clone(s.word()), line: s.line, index: index}
	c.sense = [...]sense{atMost, equal, atLeast}[s.choice("L", "E", "G")]
	rhs := s.word()
	if entries := s.entries(); !s.skims {
		c.setText(entries, rhs)
	}
	return c
}

func (c *constraint) setText(entries []entry, rhs string) {
	c.isBound = len(entries) == 1
	c.linear = sync.OnceValue(func() (l *linear) {
		if l, c.err = newLinear(entries, rhs); c.err != nil {
			l = &linear{den: one}
		}
		return l
	})
}

// converted reports the errors of a constraint's numbers at once.
func (s *scanner) converted(ctx context.Context, c *constraint) *constraint {
	if s.err == nil {
		c.linear()
		s.err = cmp.Or(context.Cause(ctx), c.locate(c.err))
	}
	return c
}

func (s *scanner) problem(ctx context.Context) (*problem, error) {
	p := new(problem)
	s.choice("VER")
	s.choice("1.0", "1.1")
	s.choice("VAR")
	s.times(s.count(), func() { p.variables = append(p.variables, strings.Clone(s.word())) })
	s.variables, p.isInteger = len(p.variables), make([]bool, len(p.variables))
	s.choice("INT")
	s.times(s.count(), func() {
		if j := s.variable(); s.err == nil {
			p.isInteger[j] = true
		}
	})
	s.choice("OBJ")
	p.improving = [...]sense{atMost, atLeast}[s.choice("min", "max")]
	s.objective = s.entries()
	objective := &constraint{line: s.line}
	objective.setText(s.objective, "0")
	p.objective = s.converted(ctx, objective).linear()
	s.choice("CON")
	constraints := s.count()
	s.count() // how many of them are bounds
	s.times(constraints, func() { p.constraints = append(p.constraints, s.converted(ctx, s.constraint(len(p.constraints)))) })
	s.choice("RTP")
	if p.claimsInfeasible = [...]bool{false, true}[s.choice("range", "infeas")]; !p.claimsInfeasible {
		p.claimed = model.Bounds{Lower: s.bound("-inf"), Upper: s.bound("inf")}
	}
	s.choice("SOL")
	s.times(s.count(), func() {
		point := &constraint{name: s.word(), line: s.line}
		point.setText(s.entries(), "0")
		p.solutions = append(p.solutions, s.converted(ctx, point))
	})
	s.choice("DER")
	p.derivations = s.count()
	return p, s.err
}

func (s *scanner) bound(none string) model.Bound {
	var x fraction
	word := s.word()
	if word == none {
		return model.Bound{}
	}
	if err := x.parse(word); err != nil {
		s.fail("%w", err)
		return model.Bound{}
	}
	return model.Bound{Value: rational.FromFraction(&x.num, &x.den), Finite: true}
}

func (s *scanner) step(index int) (*step, error) {
	d := &step{constraint: s.constraint(index)}
	refer := func() { d.terms = append(d.terms, term{index: s.count()}) }
	s.choice("{")
	switch d.reason = reason(s.choice("asm", "sol", "uns", "lin", "rnd")); d.reason {
	case assumed, cutoff:
		s.choice("}")
	case unsplit:
		s.times(4, refer)
		s.choice("}")
	default:
		s.sum(d)
	}
	last := s.word()
	if last == "}" { // one of the format's own examples has that twice
		last = s.word()
	}
	if d.lastUse = -1; last != "-1" {
		d.lastUse = s.countIn(last)
	}
	s.rest = "" // SCIP adds a remark
	return d, s.err
}

// sum reads the rest of a reason lin or rnd.
func (s *scanner) sum(d *step) {
	word := s.word()
	if d.reason == combined && word == "incomplete" {
		d.reason = incomplete
		for word = s.word(); word != "}" && s.err == nil; word = s.word() {
			d.terms = append(d.terms, term{index: s.countIn(word)})
		}
		return
	}
	if d.reason == combined && word == "weak" {
		s.choice("{")
		s.times(s.count(), func() { // the constraint says all that the other three words do
			s.choice("L", "U")
			s.variable()
			d.terms = append(d.terms, term{index: s.count()})
			s.word()
		})
		s.choice("}")
		d.reason, d.localBounds, word = weak, len(d.terms), s.word()
	}
	n := s.countIn(word)
	d.terms = slices.Grow(d.terms, min(n, len(s.rest)))
	s.times(n, func() { d.terms = append(d.terms, term{index: s.count(), weight: s.word()}) })
	s.choice("}")
}

func (s *scanner) end() error {
	if word := s.next(); word != "" {
		s.fail("%.40q follows the last derivation that the section DER counts", word)
	}
	return s.err
}

// A fraction has a positive denominator, and need not be in lowest terms.
type fraction struct{ num, den big.Int }

func (f *fraction) parse(text string) error {
	if len(text) > MaxDigits {
		return fmt.Errorf("a number has more than %d characters, which is the limit", MaxDigits)
	}
	num, den, isFraction := strings.Cut(text, "/")
	if !isFraction {
		den = "1"
	}
	if setInteger(&f.num, num) && setInteger(&f.den, den) && f.den.Sign() > 0 {
		return nil
	}
	x, err := rational.Parse(text)
	x.Num(&f.num)
	x.Den(&f.den)
	return err
}

func setInteger(z *big.Int, text string) bool {
	const digitsInAWord = 18
	if len(text) > digitsInAWord {
		_, ok := z.SetString(text, 10)
		return ok
	}
	n, err := strconv.ParseInt(text, 10, 64)
	z.SetInt64(n)
	return err == nil
}

func newLinear(entries []entry, rhs string) (*linear, error) {
	byVariable := func(a, b entry) int { return cmp.Compare(a.variable, b.variable) }
	if !slices.IsSortedFunc(entries, byVariable) {
		entries = slices.SortedFunc(slices.Values(entries), byVariable)
	}
	numbers := make([]fraction, len(entries)+1)
	var common multiple
	common.value.SetInt64(1)
	for k := range numbers {
		text := rhs
		if k < len(entries) {
			text = entries[k].value
		}
		if err := numbers[k].parse(text); err != nil {
			return nil, err
		}
		if err := common.include(&numbers[k].den); err != nil {
			return nil, err
		}
	}
	l := &linear{den: one, variables: make([]int32, 0, len(entries)), left: make([]big.Int, 0, len(entries))}
	if common.value.Cmp(one) != 0 {
		l.den = new(big.Int).Set(&common.value)
		for k := range numbers {
			common.quotient.QuoRem(l.den, &numbers[k].den, &common.rest)
			numbers[k].num.Mul(&numbers[k].num, &common.quotient)
		}
	}
	for k, e := range entries {
		if k > 0 && e.variable == entries[k-1].variable {
			return nil, fmt.Errorf("variable %d is listed twice", e.variable)
		}
		if numbers[k].num.Sign() != 0 {
			l.variables, l.left = append(l.variables, e.variable), append(l.left, numbers[k].num)
		}
	}
	l.rhs = numbers[len(entries)].num
	return l, nil
}
