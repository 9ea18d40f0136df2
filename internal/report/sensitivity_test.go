package report

import (
	"context"
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// stoppedView has two columns with wide numbers, of which the second was not reached.
func stoppedView(name string) *ops.Sensitivity {
	wide := rational.MustParse("-1.23456789e-100")
	span := model.Between(wide, wide)
	v := &ops.Sensitivity{Subject: ops.Subject{Model: &model.Model{}, Stopped: errors.New("interrupted")}}
	v.Result = &uso.Result{Status: certify.Optimal, Certificate: &certify.Certificate{Status: certify.Optimal}}
	v.Columns = []analysis.ColumnRanges{
		{Name: name, Value: &wide, ReducedCost: &wide, MinMax: &span, Costs: &span},
		{Name: "late"},
	}
	return v
}

func TestTablesFitThePageAndMarkWhatIsMissing(t *testing.T) {
	var text strings.Builder
	if err := Sensitivity(stoppedView("a_name_of_some_thirty_letters")).Write(t.Context(), &text, Style{Digits: SensitivityDigits}); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(text.String()) {
		if len(line) > screenWidth+1 {
			t.Errorf("too wide: %s", line)
		}
	}
	if strings.Count(text.String(), "~-1.23457e-100") != 6 || strings.Count(text.String(), notReached) != 6 {
		t.Errorf("numbers are missing from\n%s", &text)
	}
}

func TestJSONHasNoKeyForWhatIsMissing(t *testing.T) {
	var text strings.Builder
	if err := Sensitivity(stoppedView("early")).Write(t.Context(), &text, Style{Format: JSON}); err != nil {
		t.Fatal(err)
	}
	if strings.Count(text.String(), `"min"`) != 1 || strings.Contains(text.String(), "null") {
		t.Error(&text)
	}
}

func TestSVGIsWellFormedForAnyNameAndScale(t *testing.T) {
	for _, scale := range []string{"1", "1e400", "1e-400"} {
		v, size := stoppedView("<a&\x00b>"), rational.MustParse(scale)
		v.Varied = &analysis.CurveOptions{Column: "<a&\x00b>"}
		v.Curve = &analysis.Curve{Ranges: v.Ranges, Window: model.Between(size.Neg(), size)}
		v.Curve.Points = []analysis.CurvePoint{{At: size.Neg(), Objective: size}, {At: size}}
		var text strings.Builder
		if err := WriteCurve(&text, v); err != nil {
			t.Fatal(err)
		}
		var svg struct {
			Line struct {
				Points string `xml:"points,attr"`
			} `xml:"polyline"`
		}
		err := xml.Unmarshal([]byte(text.String()), &svg)
		if err != nil || svg.Line.Points != "130.0,93.6 710.0,376.4" {
			t.Errorf("at the scale %s the line is %q, %v", scale, svg.Line.Points, err)
		}
	}
}

func TestAStoppedRunPrintsShortDecimals(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	third := rational.New(1, 3)
	v := Sensitivity(&ops.Sensitivity{Ranges: analysis.Ranges{Columns: []analysis.ColumnRanges{{Name: "x", Value: &third}}}})
	var text strings.Builder
	if err := v.Write(stopped, &text, Style{Format: CSV, Digits: 1_000_000}); err != nil || !strings.Contains(text.String(), "x,0."+strings.Repeat("3", 50)+",") {
		t.Errorf("got %.200s, %v", &text, err)
	}
}

func TestATableShowsEachNumberInItsShorterExactForm(t *testing.T) {
	p := rangePage{page: &page{Style: Style{Digits: 1_000_000}, ctx: t.Context()}}
	for _, text := range []string{"1/3", "0.0009765625", "1000001/999999"} {
		if got := p.shortest(rational.MustParse(text)); got != text || p.rounded {
			t.Errorf("%s is shown as %.40s", text, got)
		}
	}
}
