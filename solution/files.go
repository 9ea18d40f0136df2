package solution

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A Request is what [CheckFiles] judges. The model and its proof come as
// functions, since the answer's solver has a say in how the model is read.
type Request struct {
	// Files hold the answer. Those after the first add duals, a ray or a Farkas vector.
	Files []*File
	// Tolerance is that of [Options].
	Tolerance rational.Number

	// ReadModel reads the model with the options that it is given, which are
	// ModelOptions with adjustments. It may be called more than once.
	ReadModel    func(modelfile.Options) (*modelfile.Document, error)
	ModelOptions modelfile.Options

	// ReadCertificate, if not nil, reads a proof of the model's answer. It is
	// checked, and saves solving the model.
	ReadCertificate func(*model.Model) (*certify.Certificate, error)
	// Repair, if not nil, returns the model to judge against in place of the document's.
	Repair func(*modelfile.Document) (*analysis.Repaired, error)
}

// A Judgement is a report with the model that it is about.
type Judgement struct {
	*Report
	Model    *model.Model
	Repaired *analysis.Repaired // nil without [Request.Repair]
	Dialect  modelfile.Dialect  // empty unless it gave another model than the default reading
}

// CheckFiles reads a model and a solver's answer to it, and judges the answer as
// [Check] does. Where the model's file is in doubt, it is read as that solver
// reads it. What the file states beyond doubt, such as its sense, holds for
// every solver, unless ModelOptions name a dialect.
//
// With an error comes the judgement as far as it got: nil if there is no model,
// and with a nil Report unless ctx ended while the answer was being judged.
func CheckFiles(ctx context.Context, request Request) (*Judgement, error) {
	if len(request.Files) == 0 || request.ReadModel == nil {
		return nil, errors.New("the request lacks the model or the solution")
	}
	options := request.ModelOptions
	options.Solver = request.Files[0].Dialect()
	needsLog := options.Solver == modelfile.GLPK || options.Solver == modelfile.SoPlex
	if file := request.Files[0]; file.options.Log != "" && !needsLog {
		file.warn("the log is not read: only the files of glpsol and SoPlex leave their status to it")
	}
	options.KeepIntegers = !options.Relax && request.Repair == nil // only a continuous model can be repaired
	options.Symmetrize = options.Symmetrize || request.Repair != nil
	document, err := request.ReadModel(options)
	if err == nil && options.Solver == modelfile.GLPK && options.Dialect == "" &&
		imitatesGLPK(request.Files[0].text, len(document.Model.Rows)) {
		options.Solver, options.Warn = modelfile.HiGHS, nil
		document, err = request.ReadModel(options)
	}
	if err != nil {
		return nil, err
	}
	j, err := request.judge(ctx, document, cmp.Or(options.Dialect, options.Solver))
	if err != nil || j.Verdict.Accepts() {
		return j, err
	}
	if err := request.explainByDialect(ctx, j, options, document.Departures); err != nil {
		return j, err
	}
	return j, request.explainByRounding(ctx, j, document)
}

// judge judges the answer against one reading of the model.
func (r Request) judge(
	ctx context.Context, document *modelfile.Document, dialect modelfile.Dialect,
) (*Judgement, error) {
	j := &Judgement{Model: document.Model}
	if len(document.Departures) > 0 {
		j.Dialect = dialect
	}
	answer, err := parseAnswer(r.Files, document)
	if err != nil {
		return j, err
	}
	options := Options{Tolerance: r.Tolerance, Integers: document.Integers}
	err = analysis.ConfirmReading(ctx, document, nil)
	if _, isNonConvex := errors.AsType[*uso.NonConvexError](err); isNonConvex && r.Repair != nil {
		err = nil // there is no answer to compare before the repair
	}
	switch {
	case err != nil:
	case r.Repair != nil:
		if j.Repaired, err = r.Repair(document); err == nil {
			j.Model, options.Certificate = j.Repaired.Model, j.Repaired.Result.Certificate
		}
	case r.ReadCertificate != nil:
		options.Certificate, err = r.ReadCertificate(j.Model)
	}
	if err == nil || ctx.Err() != nil && r.Repair == nil { // after a stop, Check judges what needs no proof
		j.Report, err = Check(ctx, j.Model, answer, options)
	}
	if j.Report == nil {
		return j, j.blameCertificate(err)
	}
	for _, departure := range document.Departures {
		j.Notes = append(j.Notes, fmt.Sprintf("read in the dialect %s: %s", dialect, departure))
	}
	return j, err
}

// blameCertificate words the rejection of a given certificate. It returns other errors as they are.
func (j *Judgement) blameCertificate(err error) error {
	rejection, isFalse := errors.AsType[*certify.Rejection](err)
	switch {
	case !isFalse:
		return err
	case j.Dialect != "":
		return fmt.Errorf("the certificate does not prove the model as this solver reads it (%w); "+
			"solve with --dialect %s", rejection, j.Dialect)
	}
	return fmt.Errorf("the certificate does not prove this model: %w", rejection)
}

// parseAnswer returns the answer in the first file, with the vectors of the others.
func parseAnswer(files []*File, document *modelfile.Document) (*Solution, error) {
	answer, err := files[0].ParseDocument(document)
	if err != nil {
		return nil, err
	}
	for _, file := range files[1:] {
		part, err := file.ParseDocument(document)
		if err != nil {
			return nil, err
		}
		answer.Details, answer.flaws = append(answer.Details, part.Details...), append(answer.flaws, part.flaws...)
		answer.mostDigits = max(answer.mostDigits, part.mostDigits)
		if part.Duals == nil && part.Ray == nil && part.Farkas == nil && part.flaws == nil {
			return nil, errors.New("a file given to --duals, --ray or --farkas holds no such vector")
		}
		if part.Duals != nil {
			answer.Duals, answer.hasDualsApart = part.Duals, true
		}
		if part.Ray != nil {
			answer.Ray = part.Ray
		}
		if part.Farkas != nil {
			answer.Farkas = part.Farkas
		}
	}
	return answer, nil
}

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
	ofSmallNumbers := min(max(answer.fewestDigits, fewest+1), answer.mostDigits)
	for _, digits := range slices.Compact([]int{answer.mostDigits, ofSmallNumbers}) {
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
	return sparse.Mapped(files, func(file *File) *File {
		copied := *file
		copied.options.Warn, copied.options.Digits = nil, digits
		return &copied
	})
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
