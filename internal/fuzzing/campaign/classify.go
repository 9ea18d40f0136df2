package campaign

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// classify sets the symptom. The verdict is that of package solution, so that
// fuzz and check agree; here it is only put into words that suit many models.
func (t *Trial) classify(ctx context.Context, tolerance rational.Number) error {
	switch {
	case t.Run.Hung:
		t.Symptom = Symptom{Hang, "no answer within the time limit"}
	case t.Run.Crash != "":
		t.Symptom = Symptom{Crash, t.Run.Crash}
	case t.Run.Solution.Status == solution.Stopped:
		t.Symptom = Symptom{GaveUp, "reports its own failure"}
	default:
		options := solution.Options{Tolerance: tolerance, Certificate: t.Certificate}
		report, err := solution.Check(ctx, t.Model, t.Run.Solution, options)
		if err != nil {
			return err
		}
		if t.Symptom = symptomOf(report); t.Class != Agreed {
			t.Detail = report.Reason
		}
	}
	return nil
}

func symptomOf(report *solution.Report) Symptom {
	claim, truth := report.Solution.Status, report.Certificate.Status
	offersOptimum := claim == solution.Optimal || claim == solution.Unstated && report.Primal != nil
	if offersOptimum {
		claim = solution.Optimal
	}
	statuses := fmt.Sprintf("says %s, is %s", claim, truth)
	switch verdict := report.Verdict; {
	case verdict == solution.Undecided:
		return Symptom{GaveUp, "states no status"}
	case claim == solution.Unstated && verdict.Accepts():
		return Symptom{GaveUp, "gives duals but no point"}
	case verdict == solution.RightForMovedData && string(claim) != string(truth):
		return Symptom{Tolerated, statuses + " by less than the tolerance"}
	case verdict == solution.RightForMovedData:
		return Symptom{Tolerated, "is right for data moved by the tolerance"}
	case verdict.Accepts():
		return Symptom{Class: Agreed}
	case verdict == solution.WrongStatus, offersOptimum && truth != certify.Optimal && !blamesExtras(verdict):
		return Symptom{WrongStatus, statuses}
	}
	return faultOf(report)
}

// blamesExtras reports whether the verdict lets the point pass, and faults what came with it.
func blamesExtras(verdict solution.Verdict) bool {
	return verdict == solution.WrongObjective || verdict == solution.WrongDuals || verdict == solution.WrongActivity
}

// faultOf names the vector or the number at fault in an answer whose status passes.
func faultOf(report *solution.Report) Symptom {
	switch report.Verdict {
	case solution.Suboptimal:
		return Symptom{WrongObjective, "stops short of the optimum"}
	case solution.WrongObjective:
		return Symptom{WrongObjective, "states an objective that its point does not have"}
	case solution.WrongActivity:
		return Symptom{WrongObjective, "states an activity that its point does not have"}
	case solution.WrongDuals:
		return Symptom{WrongDuals, "gives duals that do not prove the optimum"}
	case solution.WrongRay:
		if report.Ray != nil && !report.Ray.Verdict.Accepts() {
			return Symptom{WrongRay, "gives a ray that proves nothing"}
		}
		return Symptom{WrongRay, "gives a Farkas vector that proves nothing"}
	}
	if report.Primal == nil || len(report.Primal.Violations) == 0 {
		return Symptom{InfeasiblePoint, "gives a value that is not a number"}
	}
	if report.Primal.Violations[0].IsRow {
		return Symptom{InfeasiblePoint, "violates a row"}
	}
	return Symptom{InfeasiblePoint, "violates a column's bound"}
}
