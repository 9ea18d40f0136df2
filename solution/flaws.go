package solution

// judgeFlaws lets what reading has found decide, where it spoils a claim.
func (j *judge) judgeFlaws() {
	status := j.Solution.Status
	claimsPoint := status == Optimal || status == Unstated
	for _, flaw := range j.Solution.flaws {
		verdict, matters := WrongDuals, claimsPoint
		switch flaw.Part {
		case "model":
			j.rule(WrongModel, flaw.Reason)
			return
		case "value":
			if claimsPoint {
				j.Notes, j.Dual, j.Move = nil, nil, nil
				j.rule(InfeasiblePoint, flaw.Reason)
				return
			}
			continue
		case "objective":
			verdict = WrongObjective
		case string(Activity), string(Slack):
			verdict = WrongActivity
		case "ray entry", "weight":
			verdict, matters = WrongRay, status != Stopped
		}
		if matters && (j.Verdict.Accepts() || j.Verdict == Undecided) {
			j.Move = nil
			j.rule(verdict, flaw.Reason)
		}
	}
}
