package solution

import (
	"context"

	"github.com/uso-exact/uso/certify"
)

// impliedStatus returns the stated status or, failing that, the one that a ray or a Farkas vector stands for.
func (s *Solution) impliedStatus() Status {
	switch {
	case s.Status != Unstated && s.Status != "":
		return s.Status
	case s.Farkas != nil:
		return Infeasible
	case s.Ray != nil:
		return DualInfeasible
	}
	return Unstated
}

func (s Status) deniesOptimum() bool { return s != Optimal && s != Stopped && s != Unstated }

// offersPoint reports whether the solution is to be judged by its point.
func (j *judge) offersPoint() bool {
	isEmptyOptimum := len(j.model.Columns) == 0 && j.Solution.Status != Stopped
	return !j.Solution.Status.deniesOptimum() && (j.Solution.X != nil || isEmptyOptimum)
}

// judgeAnswer takes the solver's point, or nil if it offers none.
func (j *judge) judgeAnswer(ctx context.Context, p *point) error {
	if err := j.prove(ctx); err != nil {
		return err
	}
	claim, hasOptimum := j.Solution.Status, j.Certificate.Status == certify.Optimal
	// SoPlex writes its last point to such a file whatever the status.
	mayMeanNoOptimum := claim == Stopped || claim == Unstated && j.Solution.Format == soplexFormat
	switch {
	case claim.deniesOptimum():
		return j.judgeNoOptimum(ctx)
	case p != nil && (hasOptimum || !mayMeanNoOptimum):
		err := p.judgeAsOptimum(ctx)
		if err == nil {
			p.judgeActivities()
			j.explainMove()
		}
		return err
	case claim == Optimal && !hasOptimum:
		j.ruleWrongStatus()
	case claim != Stopped && j.Solution.Duals != nil && hasOptimum:
		j.judgeDualsAlone()
	default:
		j.rule(Undecided, j.whyUndecided())
	}
	j.Primal = nil
	return nil
}

// judgeAsOptimum judges a point that is offered as an optimum, and then what comes with it.
func (p *point) judgeAsOptimum(ctx context.Context) error {
	j := p.judge
	j.Primal = p.measure()
	j.Verdict = j.Primal.Verdict
	if !j.Verdict.Accepts() {
		if err := p.appeal(ctx); err != nil {
			return err
		}
	}
	if j.Verdict.Accepts() {
		p.judgeStatedObjective()
	}
	if j.Solution.Status == Stopped {
		j.note("the solver stopped early, so only its last point is judged")
		return nil
	}
	if j.Solution.Duals != nil {
		p.judgeDuals()
	} else if err := p.judgeMultipliersAlone(ctx); err != nil {
		return err
	}
	j.judgeRays()
	return nil
}

// appeal settles the verdict on a point that fails for the data as they are.
func (p *point) appeal(ctx context.Context) error {
	if !p.isBeyondAnyMove() {
		if err := p.findScale(ctx); err != nil {
			return err
		}
	}
	move, isFeasible := p.moveToFeasible()
	if isFeasible {
		further, isOptimal, err := p.moveToOptimal(ctx)
		if err != nil {
			return err
		}
		if isOptimal {
			p.acceptMove(move.larger(further))
			return nil
		}
	}
	truth, primal := p.Certificate.Status, p.Primal
	if truth != certify.Optimal && p.Solution.Status == Unstated {
		p.note("there is no status, so the point is judged as if it were called optimal")
	}
	if truth == certify.Infeasible && isFeasible {
		p.note("the point is feasible within the tolerance, but not optimal among such points")
	}
	switch {
	case truth != certify.Optimal && p.Solution.Status == Optimal && !p.IntegersFixed:
		p.ruleWrongStatus()
	case truth != certify.Optimal && primal.isFeasible():
		p.Reason = p.describeTruth()
	case isFeasible && primal.Gap.Cmp(primal.AllowedGap) > 0, primal.Verdict == Suboptimal:
		p.rule(Suboptimal, "the objective misses the optimum by "+short(primal.Gap))
	case !primal.isFeasible():
		p.Reason = primal.Violations[0].Describe(p.model)
	default:
		p.Reason = "each violation is within the tolerance, but the objective beats the optimum by " +
			short(primal.Gap.Neg())
	}
	return nil
}
