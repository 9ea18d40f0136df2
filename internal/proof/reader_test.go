package proof

// A reader of plain-text proofs, who redoes their arithmetic and shares no code with the writer.

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A polynomial maps two variables in order, of which "" is none, to their coefficient.
type polynomial map[[2]string]rational.Number

func constant(x rational.Number) polynomial { return polynomial{}.plus(polynomial{{}: x}, 1) }

func (p polynomial) plus(q polynomial, sign int64) polynomial {
	total := polynomial{}
	maps.Copy(total, p)
	for key, value := range q {
		if total[key] = total[key].Add(value.Mul(rational.Int(sign))); total[key].IsZero() {
			delete(total, key)
		}
	}
	return total
}

func (p polynomial) times(q polynomial) (product polynomial) {
	for a, x := range p {
		for b, y := range q {
			names := slices.Sorted(slices.Values(append(a[:], b[:]...)))
			product = product.plus(polynomial{{names[2], names[3]}: x.Mul(y)}, 1)
		}
	}
	return product
}

func (p polynomial) equals(q polynomial) bool { return len(p.plus(q, -1)) == 0 }

// at puts in a polynomial for each variable, which is 0 if it is absent.
func (p polynomial) at(point map[string]polynomial) (value polynomial) {
	for key, coefficient := range p {
		product := constant(coefficient)
		for _, name := range key {
			if name != "" {
				product = product.times(point[name])
			}
		}
		value = value.plus(product, 1)
	}
	return value
}

func variable(name string) polynomial { return polynomial{{"", name}: rational.Int(1)} }

var wordPattern = regexp.MustCompile(`"(\\.|[^"\\])*"|\^2|[^\s^]+`)

func unquoted(word string) string {
	if name, err := strconv.Unquote(word); err == nil {
		return name
	}
	return word
}

// A formula is its words that are not read yet, and the squares that have been.
type formula struct {
	words   []string
	squares []polynomial
	signs   []int
}

func (f *formula) sum() (total polynomial) {
	product, last, sign := polynomial(nil), polynomial(nil), int64(1)
	isOpen := false
	for len(f.words) > 0 {
		word := f.words[0]
		if f.words = f.words[1:]; word == ")" {
			break
		}
		switch x, err := rational.Parse(word); {
		case word == "+" || word == "-":
			total, product, isOpen = total.plus(product, sign), nil, false
			sign = map[string]int64{"+": 1, "-": -1}[word]
			continue
		case word == "*":
			continue
		case word == "^2":
		case word == "(":
			last = f.sum()
			f.squares, f.signs = append(f.squares, last), append(f.signs, int(sign))
		case err == nil:
			last = constant(x)
		default:
			last = variable(unquoted(word))
		}
		if !isOpen {
			product, isOpen = constant(rational.Int(1)), true
		}
		product = product.times(last)
	}
	return total.plus(product, sign)
}

func parse(text string) polynomial {
	return (&formula{words: wordPattern.FindAllString(text, -1)}).sum()
}

// A statement says that its polynomial has the sign, or is 0.
type statement struct {
	polynomial
	sign int
}

func parseStatement(text string) statement {
	parts := regexp.MustCompile(`^(.*) (<=|=|>=) (\S+)$`).FindStringSubmatch(text)
	return statement{parse(parts[1]).plus(parse(parts[3]), -1), map[string]int{"<=": -1, ">=": 1}[parts[2]]}
}

// isMultipleOf reports whether s is t times a positive number.
func (s statement) isMultipleOf(t statement) bool {
	for key, value := range t.polynomial {
		factor := s.polynomial[key].Quo(value)
		return s.sign == t.sign && factor.Sign() > 0 && s.equals(t.times(constant(factor)))
	}
	return len(s.polynomial) == 0
}

type reader struct {
	blocks      [][]string // of formulas, in order
	objective   polynomial
	constraints []statement
	err         error
}

func (r *reader) require(holds bool, what string) {
	if !holds && r.err == nil {
		r.err = errors.New(what)
	}
}

func (r *reader) next() (block []string) {
	block, r.blocks = r.blocks[0], r.blocks[1:]
	return block
}

// sum reads weighted statements, each of which must be known, and what they add up to.
func (r *reader) sum(known []statement) statement {
	var total polynomial
	lines := r.next()
	stated := parseStatement(r.next()[0])
	for _, line := range lines {
		parts := regexp.MustCompile(`^(-?\d+) times (?:row (?:"(?:\\.|[^"\\])*"|\S+)|bound|optimum): (.*)$`).FindStringSubmatch(line)
		weight, s := rational.MustParse(parts[1]), parseStatement(parts[2])
		r.require(slices.ContainsFunc(known, func(k statement) bool { return k.sign == s.sign && k.equals(s.polynomial) }), "unknown: "+line)
		r.require(weight.Sign()*s.sign*stated.sign >= 0 && stated.sign != 0, "the wrong sign: "+line)
		total = total.plus(s.times(constant(weight)), 1)
	}
	r.require(total.equals(stated.polynomial), "the sum is wrong")
	if len(r.blocks) > 0 && strings.Contains(r.blocks[0][0], map[int]string{1: " >= ", -1: " <= "}[stated.sign]) && !strings.Contains(r.blocks[0][0], " times ") {
		r.require(parseStatement(r.next()[0]).isMultipleOf(stated), "the division is wrong")
	}
	return stated
}

func (r *reader) values() map[string]polynomial {
	point := map[string]polynomial{}
	for _, line := range r.next() {
		at := strings.LastIndex(line, " = ")
		point[unquoted(line[:at])] = parse(line[at+3:])
	}
	return point
}

// requireFeasible takes a point that may be linear in a positive t.
func (r *reader) requireFeasible(point map[string]polynomial) {
	for _, c := range r.constraints {
		for _, value := range c.at(point) {
			r.require(value.Sign() == c.sign, "the point is not feasible")
		}
	}
}

func newReader(m *model.Model, text string) *reader {
	r := &reader{objective: constant(m.Constant)}
	for block := range strings.SplitSeq(strings.ReplaceAll(text, "\n      ", " "), "\n\n") {
		if rest, isFormula := strings.CutPrefix(strings.TrimSuffix(block, "\n"), "  "); isFormula {
			r.blocks = append(r.blocks, strings.Split(rest, "\n  "))
		}
	}
	r.next() // the hash
	limit := func(left polynomial, b model.Bounds) {
		for sign, side := range map[int]model.Bound{1: b.Lower, -1: b.Upper} {
			if b.IsFixed() {
				sign = 0
			}
			if side.Finite {
				r.constraints = append(r.constraints, statement{left.plus(constant(side.Value), -1), sign})
			}
		}
	}
	rows := make([]polynomial, len(m.Rows))
	for _, column := range m.Columns {
		x := variable(column.Name)
		r.objective = r.objective.plus(x.times(constant(column.Cost)), 1)
		limit(x, column.Bounds)
		for _, e := range column.Entries {
			rows[e.Row] = rows[e.Row].plus(x.times(constant(e.Value)), 1)
		}
	}
	for i, row := range m.Rows {
		limit(rows[i], row.Bounds)
	}
	for _, q := range m.Quadratic {
		value := q.Value.Quo(rational.Int(map[bool]int64{true: 2, false: 1}[q.I == q.J]))
		r.objective = r.objective.plus(variable(m.Columns[q.I].Name).times(variable(m.Columns[q.J].Name)).times(constant(value)), 1)
	}
	return r
}

// reread returns the first fault in the proof of a result.
func reread(m *model.Model, result *uso.Result, text string) error {
	r, worse := newReader(m, text), map[bool]int{false: 1, true: -1}[m.Maximize]
	text = strings.Join(strings.Fields(text), " ")
	if result.Status == certify.Infeasible {
		total := r.sum(r.constraints)
		r.require(total.isMultipleOf(statement{constant(rational.Int(-1)), 1}), "there is no contradiction")
		return r.err
	}
	r.require(parse(r.next()[0]).equals(r.objective), "the objective is another")
	readPoint := func() map[string]polynomial {
		if strings.Contains(text, "with all variables 0") {
			return map[string]polynomial{}
		}
		return r.values()
	}
	if result.Status == certify.Unbounded {
		point := readPoint()
		for name, step := range r.values() {
			point[name] = point[name].plus(step.times(variable("t")), 1)
		}
		r.requireFeasible(point)
		line := parse(r.next()[0])
		r.require(line.equals(r.objective.at(point)) && line[[2]string{"", "t"}].Sign() == -worse, "the objective does not improve")
		return r.err
	}
	optimum := parse(regexp.MustCompile(`feasible point is (\S+)\. `).FindStringSubmatch(text)[1])
	r.require(optimum.equals(constant(result.Objective)), "the claim is another")
	excess, atOptimum := r.objective.plus(optimum, -1), slices.Clone(r.constraints)
	if strings.Contains(text, "Multiplying out") {
		f := &formula{words: wordPattern.FindAllString(r.next()[0], -1)}
		linear := f.words[slices.Index(f.words, "("):]
		for slices.Contains(linear, "^2") {
			linear = linear[slices.Index(linear, "^2")+1:]
		}
		r.require(f.sum().equals(r.objective) && !slices.Contains(f.signs, -worse), "the squares are wrong")
		excess = (&formula{words: linear}).sum().plus(optimum, -1)
		for _, square := range f.squares {
			atOptimum = append(atOptimum, statement{square, 0})
		}
	}
	if len(excess) > 0 {
		r.require(r.sum(r.constraints).isMultipleOf(statement{excess, worse}), "the sum does not bound the objective")
	}
	point := readPoint()
	r.requireFeasible(point)
	r.require(r.objective.at(point).equals(optimum), "the point misses the optimum")
	if len(point) > 0 {
		var product polynomial
		for name, value := range point {
			product = product.plus(value.times(variable(name).plus(value, -1)), 1)
		}
		r.require(r.sum(append(atOptimum, statement{excess, 0})).isMultipleOf(statement{product, 1}), "the point is not shown to be shortest")
	}
	if len(r.blocks) > 0 {
		return fmt.Errorf("%q is left over", r.blocks[0])
	}
	return r.err
}
