package report

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/vipr"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/rational"
)

// Verdict returns the view of a checked certificate. docs/certificate.md lists its keys.
func Verdict(v *ops.Verdict) *View {
	if v.VIPR != nil || v.VIPRRejection != nil {
		return newView(v, v.Model, (*page).viprVerdict, (*page).viprObject)
	}
	return newView(v, v.Model, (*page).verdict, (*page).verdictObject)
}

func (p *page) verdict(v *ops.Verdict) {
	p.modelField()
	p.repairField(v.Repair)
	if r := v.Rejection; r != nil {
		p.field("Verdict", "rejected")
		p.field("Because", Printable(r.Error()))
		if r.Direction.Len() > 0 {
			p.list(p.byColumn("", "It curves the wrong way along this direction", r.Direction).nonZero())
		}
	} else if p.field("Verdict", "accepted"); v.Bound != nil {
		p.boundField(*v.Bound)
	} else {
		p.claim(&v.Subject, v.Certificate)
	}
	p.repairs(v.Repair)
}

func (p *page) verdictObject(v *ops.Verdict) files.Object {
	r := v.Rejection
	o := files.Object{{Key: "accepted", Value: r == nil}}
	o = append(o, p.repairObject(v.Repair)...)
	if v.Bound != nil {
		o.Add("proves", "bound")
		o.Add("bound", v.Bound.String())
		return o
	}
	if r == nil {
		addClaim(&o, v.Certificate)
		return o
	}
	o.Add("proves", "nothing")
	o.Add("reason", r.Reason)
	if r.Column != "" {
		o.Add("column", r.Column)
	}
	if r.Row != "" {
		o.Add("row", r.Row)
	}
	if r.Direction.Len() > 0 {
		o.Add("direction", p.exact(p.byColumn("", "", r.Direction).nonZero()))
	}
	return o
}

// boundField says what duals prove.
func (p *page) boundField(bound rational.Number) {
	side := "least"
	if p.model.Maximize {
		side = "most"
	}
	p.field("Proved", "bound: at every feasible point the objective is at "+side+" "+p.number(bound))
}

// scipSettings keep the problem of SCIP's proof the one that it read.
const scipSettings = "set presolving emphasis off set misc scaleobj FALSE"

func (p *page) viprVerdict(v *ops.Verdict) {
	if p.modelField(); v.Integers > 0 {
		p.field("Integers", Counted(v.Integers, "column"))
	}
	p.repairField(v.Repair)
	claim, rejection := v.VIPR, v.VIPRRejection
	if claim != nil {
		p.field("Proof", "VIPR, "+Counted(claim.Variables, "variable")+", "+Counted(claim.Constraints, "constraint")+", "+
			Counted(claim.Derivations, "derivation"))
	}
	switch {
	case rejection == nil:
		p.field("Verdict", "accepted")
		p.field("Proved", p.viprClaim(claim))
		if v.Model == nil {
			p.section("That holds for the problem that the proof states. To see whether this is your model, give the model too.")
		}
	case claim == nil:
		p.field("Verdict", "rejected")
		p.field("Because", Printable(rejection.Error()))
	default:
		p.field("Verdict", "rejected: the proof is valid, but about another problem")
		p.field("Because", Printable(rejection.Error()))
		p.section("SCIP proves its presolved problem by default. To get a proof of your model, give it these commands before read:")
		p.printf("  %s\n", scipSettings)
		p.line("SCIP 10 also rounds a number that has a negative exponent, so write 8.33E-4 as 0.000833.")
	}
	p.repairs(v.Repair)
}

func (p *page) viprClaim(c *vipr.Claim) string {
	lower, upper := c.Range.Lower, c.Range.Upper
	switch {
	case c.Infeasible:
		return "no point is feasible"
	case c.Range.IsFixed():
		return "the optimum is " + p.number(lower.Value)
	case lower.Finite && upper.Finite:
		return "the optimum is between " + p.number(lower.Value) + " and " + p.number(upper.Value)
	case lower.Finite:
		return "the optimum, if there is one, is at least " + p.number(lower.Value)
	case upper.Finite:
		return "the optimum, if there is one, is at most " + p.number(upper.Value)
	}
	return "nothing, since the proof claims no bound"
}

func (p *page) viprObject(v *ops.Verdict) files.Object {
	o := files.Object{{Key: "accepted", Value: v.Accepted()}, {Key: "valid", Value: v.VIPR != nil}}
	o = append(o, p.repairObject(v.Repair)...)
	if r := v.VIPRRejection; r != nil {
		o.Add("proves", "nothing")
		o.Add("reason", r.Reason)
		if r.Line > 0 {
			o.Add("derivation", r.Name)
			o.Add("line", r.Line)
		}
		return o
	}
	switch bounds := v.VIPR.Range; {
	case v.VIPR.Infeasible:
		addClaim(&o, &certify.Certificate{Status: certify.Infeasible, Proves: certify.Answer})
	case bounds.IsFixed():
		addClaim(&o, &certify.Certificate{Status: certify.Optimal, Proves: certify.Answer, Objective: bounds.Lower.Value})
	default:
		o.Add("proves", "range")
		if bounds.Lower.Finite {
			o.Add("lower", bounds.Lower.Value.String())
		}
		if bounds.Upper.Finite {
			o.Add("upper", bounds.Upper.Value.String())
		}
	}
	return o
}
