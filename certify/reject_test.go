package certify_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// small is: minimise a + ½b² subject to r: a + b ≥ 2, 0 ≤ a ≤ 3, b free, c = 1.
// Its optimum is a = b = y = 1.
const small = `NAME small
ROWS
 N cost
 G r
COLUMNS
 a cost 1 r 1
 b r 1
 c cost 0
RHS
 rhs r 2
BOUNDS
 UP bound a 3
 FR bound b
 FX bound c 1
QUADOBJ
 b b 1
ENDATA
`

// document returns a certificate with the given further keys, and terms from power -1 on.
func document(status, proves, more string, terms ...string) string {
	for t, term := range terms {
		terms[t] = fmt.Sprintf(`{%s"power": %d}`, term+","[:min(len(term), 1)], t-1)
	}
	text := fmt.Sprintf(`{"format": "uso-exact/1", "status": %q, "proves": %q, %s "terms": [%s]}`, status, proves, more, strings.Join(terms, ", "))
	return strings.ReplaceAll(text, "'", `"`)
}

const (
	solution = `'x': {'a': '1', 'b': '1', 'c': '1'}, 'y': {'r': '1'}`
	slope    = `'x': {'a': '-1'}, 'y': {'r': '1'}`
	value    = `'objective': '3/2',`
	vertex   = value + `'sink': {'column_lower': ['a'], 'column_upper': ['a']},`
)

func TestEachRejectionNamesItsCause(t *testing.T) {
	m := parseModel(t, small)
	if err := verify(t, m, document("optimal", "sink", vertex, "", solution, slope)); err != nil {
		t.Fatal(err)
	}
	answer := func(term string) string { return document("optimal", "answer", value, "", term) }
	sink := func(lists string, terms ...string) string {
		return document("optimal", "sink", value+"'sink': {"+lists+"},", append([]string{""}, terms...)...)
	}
	ray := func(pole, point string) string { return document("unbounded", "answer", "", pole, point) }
	const released, point = `'column_lower': ['a'], 'column_upper': ['a']`, `'x': {'b': '2', 'c': '1'}`
	for _, tc := range []struct{ want, text string }{
		{`the level answer takes 2 terms, not 3`, document("optimal", "answer", value, "", solution, slope)},
		{`the level shortest takes at least 3 terms, not 2`, document("optimal", "shortest", value, "", solution)},
		{`the status is given as infeasible, but term -1 says optimal`, document("infeasible", "answer", "", "", solution)},
		{`the objective is not the value of term 0`, document("optimal", "answer", `'objective': '2',`, "", solution)},
		{`the status is given as optimal, but no objective is`, document("optimal", "answer", "", "", solution)},
		{`the level is given as sink, but no sink is`, document("optimal", "sink", value, "", solution, slope)},
		{`line 1: the model has no column "r"`, answer(`'x': {'r': '1'}`)},
		{`line 1: the model has no row "a"`, sink(`'row_lower': ['a']`, solution, slope)},
		{`line 1: expected the term of power 0, found 1`, strings.Replace(answer(solution), `"power": 0`, `"power": 1`, 1)},

		{`crossed bounds prove the status infeasible`, document("unbounded", "answer", `'crossed': {'column': 'a'},`)},
		{`crossed bounds prove the status infeasible`, document("infeasible", "shortest", `'crossed': {'column': 'a'},`)},
		{`a compact certificate must be expanded`, `{"format": "uso-exact-compact/1",
			"status": "unbounded", "proves": "answer", "basis": {}}`},
		{`row "r": its lower bound is not above`, document("infeasible", "answer", `'crossed': {'row': 'r'},`)},

		{`column "a": breaks its lower bound`, answer(`'x': {'a': '-1'}`)},
		{`column "a": breaks its upper bound`, answer(`'x': {'a': '7/2'}, 'y': {'r': '1'}`)},
		{`column "a": its multiplier needs it at its lower bound`, answer(`'x': {'a': '1'}`)},
		{`column "b": its multiplier has the wrong sign, as it has no upper bound`, answer(`'y': {'r': '1'}`)},
		{`column "c": is off its fixed bound in term 0`, answer(`'x': {'a': '1', 'b': '1'}, 'y': {'r': '1'}`)},
		{`row "r": breaks its lower bound`, answer(`'x': {'c': '1'}`)},
		{`row "r": its multiplier needs it at its lower bound`, document("optimal", "shortest", value, "", solution, `'y': {'r': '1'}`)},

		{`column "a": is not zero in term -1`, document("infeasible", "answer", "", `'x': {'a': '1'}, 'y': {'r': '1'}`, "")},
		{`column "b": its multiplier needs a finite upper bound`, document("infeasible", "answer", "", `'y': {'r': '1'}`, "")},

		{`column "a": the ray breaks its upper bound`, ray(`'x': {'a': '1'}`, point)},
		{`column "a": the point breaks its lower bound`, ray(`'x': {'b': '1'}`, `'x': {'a': '-1'}`)},
		{`column "b": Q times the ray is not zero`, ray(`'x': {'b': '1'}`, point)},

		{`column "b": the sink releases a side that is infinite or fixed`, sink(`'column_lower': ['a', 'b'], 'column_upper': ['a']`, solution, slope)},
		{`column "c": the sink releases a side that is infinite or fixed`, sink(`'column_lower': ['a', 'c'], 'column_upper': ['a']`, solution, slope)},
		{`column "a": is off its lower bound in term 0`, sink(`'column_upper': ['a']`, solution, slope)},
		{`row "r": is off its lower bound in term 1`, sink(released, solution, `'y': {'r': '1'}`)},
		{`row "r": its lower side is released, but no term before the last`, sink(released+`, 'row_lower': ['r']`, solution, slope)},
		{`column "a": has a multiplier but no active side`, sink(released, solution, "")},
		{`column "a": its lower side is active, but its multiplier has the wrong sign`, sink(`'column_upper': ['a']`, point+`, 'y': {'r': '2'}`, "")},
	} {
		expectRejection(t, verify(t, m, tc.text), tc.want)
	}

	// With b ≥ 0 and no Q, more of the conditions can be reached.
	m.Quadratic, m.Columns[1].Bounds = nil, model.AtLeast(rational.Number{})
	expectRejection(t, verify(t, m, ray(`'x': {'b': '1'}`, point)), "the ray does not improve the objective")
	for _, y := range []string{`, 'y': {'r': '1'}`, `, 'y': {'r': '-1'}`} {
		expectRejection(t, verify(t, m, ray(`'x': {'b': '1'}`, point+y)), `row "r": has a multiplier in a proof`)
	}
	m.Columns[1].Bounds = model.AtMost(rational.Int(-1))
	expectRejection(t, verify(t, m, document("infeasible", "answer", "", `'y': {'r': '1'}`, "")), "the rows combined by term -1 do not contradict")
}

func expectRejection(t *testing.T, err error, prefix string) {
	t.Helper()
	if !isRejection(err) || !strings.HasPrefix(err.Error(), prefix) {
		t.Errorf("got %v, want the rejection: %s", err, prefix)
	}
}

// The origin is a stationary point of -½a², so only convexity can tell that it is no minimum.
func TestStationaryPointOfAConcaveObjective(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "a"}}, Quadratic: []model.QuadraticEntry{{Value: rational.Int(-1)}}}
	const zero = `'objective': '0',`
	for _, text := range []string{
		document("optimal", "answer", zero, "", ""),
		document("optimal", "shortest", zero, "", "", ""),
		document("optimal", "sink", zero+`'sink': {},`, "", "", ""),
	} {
		m.Maximize = false
		expectRejection(t, verify(t, m, text), `column "a": the objective is not convex`)
		if m.Maximize = true; verify(t, m, text) != nil {
			t.Errorf("the maximum is rejected: %s", text)
		}
	}
	// A false certificate is rejected before convexity is looked at.
	m.Maximize = false
	expectRejection(t, verify(t, m, document("optimal", "answer", `'objective': '1',`, "", "")), "the objective is not the value")
}

// The multiplier of a is ε·a, which no trusted term of this short series shows.
func TestTieThatBreaksLater(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "a", Bounds: model.AtLeast(rational.Int(-1))}}}
	text := document("optimal", "sink", `'objective': '0', 'sink': {},`, "", `'x': {'a': '-1'}`, "")
	expectRejection(t, verify(t, m, text), `column "a": its multiplier is zero in the trusted terms, but the tie breaks`)
}

func TestSeededAlterationsAreRejected(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	// Each reports whether it applies to the case.
	for name, alter := range map[string]func(*model.Model, *certify.Certificate) bool{
		"a changed trusted term": func(_ *model.Model, c *certify.Certificate) bool {
			c.Proves = certify.Shortest + certify.Level(random.IntN(2))
			term := c.Terms[random.IntN(len(c.Terms)-1)]
			v := []rational.Vector{term.X, term.Y}[random.IntN(2)]
			if v.Len() > 0 {
				x := &v.Num[random.IntN(v.Len())]
				x.Add(x, big.NewInt(2*random.Int64N(2)-1))
			}
			return v.Len() > 0
		},
		"a wrong objective": func(_ *model.Model, c *certify.Certificate) bool {
			c.Objective = c.Objective.Add(rational.New(1, 1<<60))
			return c.Status == certify.Optimal
		},
		"a changed side": func(_ *model.Model, c *certify.Certificate) bool {
			c.Sink.Columns[random.IntN(len(c.Sink.Columns))] ^= model.LowerSide << random.IntN(2)
			return true
		},
		"a changed cost": func(m *model.Model, c *certify.Certificate) bool {
			j := random.IntN(len(m.Columns))
			m.Columns[j].Cost = m.Columns[j].Cost.Add(rational.New(1, 1000))
			return c.Status == certify.Optimal && c.Terms[1].X.Num[j].Sign() != 0
		},
		"a changed coefficient": func(m *model.Model, c *certify.Certificate) bool {
			for j, column := range m.Columns {
				for p, a := range column.Entries {
					if c.Terms[1].X.Num[j].Sign() != 0 && c.Terms[1].Y.Num[a.Row].Sign() != 0 {
						column.Entries[p].Value = a.Value.Add(rational.New(1, 1000))
						return true
					}
				}
			}
			return false
		},
		"a non-convex Q": func(m *model.Model, _ *certify.Certificate) bool {
			if len(m.Columns) < 2 {
				return false
			}
			m.Quadratic = slices.DeleteFunc(m.Quadratic, func(q model.QuadraticEntry) bool { return q.I+q.J == 1 })
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: 0, J: 1, Value: rational.Int(1000)})
			return true
		},
	} {
		applied := 0
		for _, tc := range cases(t) {
			if m, c := load(t, tc); alter(m, c) {
				applied++
				if err := check(t, m, c); !isRejection(err) {
					t.Errorf("%s with %s: %v", tc.Name, name, err)
				}
			}
		}
		if applied < fewerIfShort(50) {
			t.Errorf("%s applied to only %d cases", name, applied)
		}
	}
}
