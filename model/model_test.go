package model_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func TestBounds(t *testing.T) {
	one, two := rational.Int(1), rational.Int(2)
	const both = model.LowerSide | model.UpperSide
	for name, c := range map[string]struct {
		bounds         model.Bounds
		fixed, crossed bool
		directions     model.Sides
	}{
		"free":        {},
		"at least":    {bounds: model.AtLeast(rational.Number{}), directions: model.LowerSide},
		"at most":     {bounds: model.AtMost(one.Neg()), directions: model.UpperSide},
		"between":     {bounds: model.Between(one, two), directions: both},
		"fixed":       {bounds: model.Exactly(two), fixed: true},
		"crossed":     {bounds: model.Between(two, one), crossed: true, directions: both},
		"idle values": {bounds: model.Bounds{Lower: model.Bound{Value: two}, Upper: model.Bound{Value: one}}},
	} {
		if b := c.bounds; b.IsFixed() != c.fixed || b.IsCrossed() != c.crossed || b.Directions() != c.directions {
			t.Errorf("%s: fixed %v, crossed %v, directions %v", name, b.IsFixed(), b.IsCrossed(), b.Directions())
		}
	}
}

func validModel() *model.Model {
	return &model.Model{
		Columns:   []model.Column{{Name: "x", Entries: []model.Entry{{Row: 1}, {Row: 0}}}, {Name: "y", Entries: []model.Entry{{Row: 0}}}},
		Rows:      []model.Row{{Name: "x"}, {Name: "r"}},
		Quadratic: []model.QuadraticEntry{{I: 0, J: 1}, {I: 1, J: 1}},
	}
}

func TestValidate(t *testing.T) {
	if err := errors.Join(validModel().Validate(), new(model.Model).Validate()); err != nil {
		t.Error(err)
	}
	if err := (*model.Model)(nil).Validate(); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("nil: %v", err)
	}
	for want, damage := range map[string]func(*model.Model){
		"column 1 has no name":   func(m *model.Model) { m.Columns[1].Name = "" },
		"is not UTF-8":           func(m *model.Model) { m.Rows[0].Name = "\xff" },
		`two rows are named "r"`: func(m *model.Model) { m.Rows[0].Name = "r" },
		"in row 2 of 2":          func(m *model.Model) { m.Columns[0].Entries[0].Row = 2 },
		"in row -1 of 2":         func(m *model.Model) { m.Columns[0].Entries[0].Row = -1 },
		"two entries in row":     func(m *model.Model) { m.Columns[0].Entries[0].Row = 0 },
		"(2, 1) is outside":      func(m *model.Model) { m.Quadratic[0].I = 2 },
		"(0, -1) is outside":     func(m *model.Model) { m.Quadratic[0].J = -1 },
		"is given twice":         func(m *model.Model) { m.Quadratic[1].J = 0 },
	} {
		m := validModel()
		damage(m)
		if err := m.Validate(); !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestIsLinearIgnoresZeroEntries(t *testing.T) {
	m := validModel()
	if !m.IsLinear() {
		t.Error("zero entries count as quadratic")
	}
	if m.Quadratic[1].Value = rational.Int(1); m.IsLinear() {
		t.Error("a square counts as linear")
	}
}
