package target

import (
	"fmt"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// An Answer is what a Go solver returns.
type Answer struct {
	Status    certify.Status
	Objective float64
	X         []float64
}

// text returns the answer, or the error that came instead, as a plain solution
// file. It fails for an answer that makes no sense.
func (a Answer) text(m *model.Model, err error) (string, error) {
	switch {
	case err != nil:
		return fmt.Sprintf("# status: stopped\n# error: %q\n", err), nil
	case a.Status == certify.Infeasible, a.Status == certify.Unbounded:
		return fmt.Sprintf("# status: %s\n", a.Status), nil
	case a.Status != certify.Optimal:
		return "", fmt.Errorf("the answer has the unknown status %q", a.Status)
	case len(a.X) != len(m.Columns):
		return "", fmt.Errorf("the answer has %d values for %d columns", len(a.X), len(m.Columns))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "# status: optimal\n# objective: %v\n", a.Objective)
	for j, x := range a.X {
		fmt.Fprintln(&text, m.Columns[j].Name, x)
	}
	return text.String(), nil
}
