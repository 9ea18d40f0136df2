package analysis

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"strconv"
	"strings"
)

// This file is a checker for the linear part of VIPR 1.0. It follows the
// specification and uses only the standard library. Like the published
// checker, it wants fractions in lowest terms, and at least one constraint.

type linear map[int]*big.Rat // without zeros

func (l linear) at(x linear) *big.Rat {
	sum := new(big.Rat)
	for j, a := range l {
		if v := x[j]; v != nil {
			sum.Add(sum, new(big.Rat).Mul(a, v))
		}
	}
	return sum
}

type inequality struct {
	left  linear
	sense int // 1 for ≥, 0 for =, -1 for ≤
	right *big.Rat
}

func (c inequality) admits(left *big.Rat) bool {
	order := left.Cmp(c.right)
	return order == 0 || order == c.sense
}

func (c inequality) isAbsurd() bool { return len(c.left) == 0 && !c.admits(new(big.Rat)) }

func (c inequality) dominates(other inequality) bool {
	same := maps.EqualFunc(c.left, other.left, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
	return c.isAbsurd() || same && (c.sense == 0 || c.sense == other.sense) && other.admits(c.right)
}

type checker struct {
	words       []string
	err         error
	variables   int
	objective   linear
	constraints []inequality
	names       map[string]bool
}

func (c *checker) require(holds bool, format string, args ...any) {
	if !holds && c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func (c *checker) word() string {
	c.require(len(c.words) > 0, "the file ends early")
	if c.err != nil {
		return ""
	}
	word := c.words[0]
	c.words = c.words[1:]
	return word
}

func (c *checker) expect(words ...string) {
	for _, want := range words {
		got := c.word()
		c.require(got == want, "got %q, want %q", got, want)
	}
}

func (c *checker) count() int {
	n, err := strconv.Atoi(c.word())
	c.require(err == nil && n >= 0, "bad count: %v", err)
	return n
}

func (c *checker) number() *big.Rat {
	word, x := c.word(), new(big.Rat)
	if _, ok := x.SetString(word); !ok || x.RatString() != word {
		c.require(false, "bad number %q", word)
		return new(big.Rat)
	}
	return x
}

func (c *checker) vector(size int) linear {
	v := linear{}
	for range c.count() {
		i, x := c.count(), c.number()
		c.require(i < size && v[i] == nil && x.Sign() != 0, "bad entry at index %d", i)
		if c.err == nil {
			v[i] = x
		}
	}
	return v
}

func (c *checker) constraint() inequality {
	name := c.word()
	c.require(!c.names[name] && !strings.HasPrefix(name, "%"), "bad or repeated name %q", name)
	c.names[name] = true
	sense, known := map[string]int{"G": 1, "E": 0, "L": -1}[c.word()]
	c.require(known, "%s has no sense", name)
	right := c.number()
	if len(c.words) > 0 && c.words[0] == "OBJ" {
		c.word()
		return inequality{c.objective, sense, right}
	}
	return inequality{c.vector(c.variables), sense, right}
}

// problem reads the sections up to CON, and returns the sense of a bound on the objective.
func (c *checker) problem() int {
	c.expect("VER", "1.0", "VAR")
	c.variables = c.count()
	for range c.variables {
		c.word()
	}
	c.expect("INT", "0", "OBJ")
	sense := map[string]int{"min": 1, "max": -1}[c.word()]
	c.require(sense != 0, "the objective has no sense")
	c.objective = c.vector(c.variables)
	c.expect("CON")
	total, bounds := c.count(), c.count()
	c.require(total > 0, "there is no constraint")
	for i := range total {
		c.constraints = append(c.constraints, c.constraint())
		c.require(i >= bounds || len(c.constraints[i].left) == 1, "constraint %d is no bound", i)
	}
	return sense
}

func (c *checker) combination() inequality {
	sum := inequality{linear{}, 0, new(big.Rat)}
	for i, weight := range c.vector(len(c.constraints)) {
		part := c.constraints[i]
		if sense := part.sense * weight.Sign(); sense != 0 {
			c.require(sum.sense != -sense, "the combination is not suitable")
			sum.sense = sense
		}
		sum.right.Add(sum.right, new(big.Rat).Mul(weight, part.right))
		for j, a := range part.left {
			total := new(big.Rat).Mul(weight, a)
			if before := sum.left[j]; before != nil {
				total.Add(total, before)
			}
			if sum.left[j] = total; total.Sign() == 0 {
				delete(sum.left, j)
			}
		}
	}
	return sum
}

// check returns what the certificate proves: "infeasible" or the optimal value.
func check(text string) (string, error) {
	c := &checker{words: strings.Fields(text), names: map[string]bool{}}
	sense := c.problem()
	c.expect("RTP")
	proved, goal := "infeasible", inequality{linear{}, 1, big.NewRat(1, 1)}
	if relation := c.word(); relation == "range" {
		goal = inequality{c.objective, sense, c.number()}
		proved = goal.right.RatString()
		c.expect(proved, "SOL", "1")
		c.word()
		x := c.vector(c.variables)
		for i, con := range c.constraints {
			c.require(con.admits(con.left.at(x)), "the solution breaks constraint %d", i)
		}
		c.require(c.objective.at(x).Cmp(goal.right) == 0, "the solution has another objective")
	} else {
		c.require(relation == "infeas", "unknown relation %q", relation)
		c.expect("SOL", "0")
	}
	c.expect("DER")
	for range c.count() {
		derived := c.constraint()
		c.expect("{", "lin")
		c.require(c.combination().dominates(derived), "a derivation does not follow")
		c.expect("}", "-1")
		c.constraints = append(c.constraints, derived)
	}
	if c.err == nil && (len(c.words) > 0 || !c.constraints[len(c.constraints)-1].dominates(goal)) {
		return "", errors.New("the file does not end with the goal")
	}
	return proved, c.err
}
