package papers

import (
	"fmt"
	"io"
	"strconv"

	"github.com/uso-exact/uso/seesaw"
)

// A Census reports which USOs of the 3-cube random problems induce.
type Census struct {
	*CensusResult
	List bool `json:"-"` // whether the text lists those that none did
}

// WriteText implements Report.
func (c Census) WriteText(w io.Writer) {
	line(w, "USOs of the 3-cube", fmt.Sprintf("%d (%d cyclic)", c.USOs, c.Cyclic))
	line(w, "with the Holt-Klee condition", strconv.Itoa(c.HoltKlee))
	sample := map[Family]string{
		LPs:           plural(c.LPs, "random LP"),
		SymmetricLCPs: plural(c.LCPs, "random symmetric P-LCP"),
		LCPs:          plural(c.LCPs, "random P-LCP"),
	}
	line(w, "induced by "+sample[c.Family], fmt.Sprintf("%d (%d cyclic)", c.Induced, c.InducedCyclic))
	if c.List {
		line(w)
		line(w, "Holt-Klee, but not induced:")
		for _, outmaps := range c.NotInduced {
			line(w, fmt.Sprint(outmaps))
		}
	}
}

// An Exhaustion reports a sink finder's costs on all USOs of one dimension.
type Exhaustion struct {
	Rule      seesaw.Rule `json:"rule"`
	Dimension int         `json:"dimension"`
	*Costs
}

// WriteText implements Report.
func (e Exhaustion) WriteText(w io.Writer) {
	total := 0
	line(w, "evaluations", "USOs")
	for evaluations, usos := range e.Histogram {
		total += evaluations * usos
		if usos > 0 {
			line(w, strconv.Itoa(evaluations), strconv.Itoa(usos))
		}
	}
	line(w)
	average := float64(total) / float64(e.USOs)
	fmt.Fprintf(w, "%s: at most %s, and %.2f on average, on the %s of the %d-cube\n",
		e.Rule, plural(len(e.Histogram)-1, "evaluation"), average, plural(e.USOs, "USO"), e.Dimension)
	if e.Loops > 0 {
		fmt.Fprintf(w, "on %d of them it looped, and least-index took over\n", e.Loops)
	}
}
