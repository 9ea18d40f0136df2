package solution

import (
	"context"
	"fmt"
	"slices"

	"github.com/uso-exact/uso/model/modelfile"
)

// Two slips of everyday use make a sound solver fail: its numbers were printed
// with few digits, or it read another model out of the file. Each is named
// only if undoing it lets the answer pass.

// explainByRounding notes the digits at which a failing answer would pass.
func (r Request) explainByRounding(ctx context.Context, j *Judgement, document *modelfile.Document) error {
	const fewest, most = 2, 14 // one digit explains anything, and more than these nothing
	answer := j.Solution
	if r.Tolerance.IsZero() || r.Files[0].options.Digits > 0 || answer.mostDigits < fewest || j.Verdict == Undecided {
		return nil
	}
	options := Options{Tolerance: r.Tolerance, Integers: document.Integers, Certificate: j.Certificate}
	if j.IntegersFixed {
		options.Certificate = j.Relaxation
	}
	// With a fixed number of decimals, the small numbers show fewer digits than the large.
	for _, digits := range slices.Compact([]int{answer.mostDigits, min(max(answer.fewestDigits, fewest+1), answer.mostDigits)}) {
		if digits > most {
			continue
		}
		rounded, err := parseAnswer(quietly(r.Files, digits), document)
		if err != nil {
			return err
		}
		report, err := Check(ctx, j.Model, rounded, options)
		if err != nil {
			return err
		}
		if report.Verdict.Accepts() {
			j.Notes = append(j.Notes, fmt.Sprintf(
				"the numbers look rounded, which explains the failure: with --digits %d the answer passes", digits))
			return nil
		}
	}
	return nil
}

// quietly returns the files for a second reading, at the given digits.
func quietly(files []*File, digits int) []*File {
	var again []*File
	for _, file := range files {
		copied := *file
		copied.options.Warn, copied.options.Digits = nil, digits
		again = append(again, &copied)
	}
	return again
}

// explainByDialect says so if a failing answer is right for the model that its solver reads.
func (r Request) explainByDialect(ctx context.Context, j *Judgement, options modelfile.Options, heeded []string) error {
	solver := options.Solver
	if solver == "" || options.Dialect != "" || r.Repair != nil {
		return nil
	}
	options.Dialect, options.Warn = solver, nil
	r.Files, r.ReadCertificate = quietly(r.Files, r.Files[0].options.Digits), nil
	document, err := r.ReadModel(options)
	if err != nil {
		return context.Cause(ctx)
	}
	isHeeded := func(departure string) bool { return slices.Contains(heeded, departure) }
	departures := slices.DeleteFunc(slices.Clone(document.Departures), isHeeded)
	if len(departures) == 0 {
		return nil
	}
	if other, err := r.judge(ctx, document, solver); err == nil && other.Verdict.Accepts() {
		j.Reason += fmt.Sprintf("; the solver solved another model (%s), for which --dialect %s passes its answer",
			departures[0], solver)
	}
	return context.Cause(ctx)
}
