package ops

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// A Request is what every operation is told.
type Request struct {
	// Model is a valid model. If it is nil, File is read as Reading says.
	Model   *model.Model
	File    Input
	Reading modelfile.Options // its Warn hears the warnings of all files

	// Repair, if not nil, asks for the nearest model that has an optimum.
	Repair *Repair

	// Progress and Answered are as in [uso.Options], and either may be nil. Answered
	// hears only of solves and repairs.
	Progress func(stage string)
	Answered func(*uso.Result)

	// Patient waits for the work however long it overruns a stop. That saves a
	// caller who has set no limit the waking of a thread.
	Patient bool
}

// An Input is the content of a file.
type Input struct {
	Name string // for messages

	// Open gives the content from its beginning. The operation closes it.
	Open func() (io.ReadCloser, error)
}

// Repair says how a model may be repaired.
type Repair struct {
	analysis.RepairOptions // but for those that the operation fills in

	// RowLists add to Rows. Each is split at its commas, unless it is itself a
	// row's name, as flow[a,b] may be.
	RowLists []string

	// WeightsFile, if not nil, holds the Weights.
	WeightsFile *Input
}

// A Subject is the part of a report that says which model it is about.
type Subject struct {
	Model   *model.Model       // nil if the work stopped while it was being read
	Repair  *analysis.Repaired // nil unless a repair was asked for; Model is then its model
	Stopped error              // what ended the work early, if anything did

	ReadAsInfinite []modelfile.LargeNumber // in the model's file
}

// IsRepaired reports whether the report is about another model than the user's.
func (s *Subject) IsRepaired() bool { return s.Repair != nil && s.Repair.Changed() }

// A Refusal is the error for an objective that is not convex.
type Refusal struct {
	error
	Model        *model.Model
	Defect       *analysis.Defect
	BeyondRepair bool // a repair was asked for, and the defect is above its limit
}

// explain returns a [*Refusal] if err says that m is not convex, and otherwise err.
func explain(ctx context.Context, m *model.Model, err error) error {
	if defect, ok := errors.AsType[*analysis.Defect](err); ok {
		return &Refusal{err, m, defect, true}
	}
	if concave, ok := errors.AsType[*uso.NonConvexError](err); ok {
		return &Refusal{err, m, analysis.MeasureDefect(ctx, m, concave.Direction), false}
	}
	return err
}

// ErrNoProof is wrapped by the errors of a search that failed on a valid model.
var ErrNoProof = errors.New("no answer was proved")

// blameSearch marks an error of solving that is not the fault of the request.
func blameSearch(err error) error {
	_, isNonConvex := errors.AsType[*uso.NonConvexError](err)
	if err == nil || machine.Stopped(err) || isNonConvex || errors.Is(err, uso.ErrMethod) || errors.Is(err, model.ErrInvalid) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrNoProof, err)
}

// run reads the model and has work fill in the report, of which s is the subject.
func run[R any](ctx context.Context, r Request, report *R, s *Subject, work func(*modelfile.Document) error) (*R, error) {
	document, err := r.document(ctx)
	if err == nil {
		s.Model, s.ReadAsInfinite = document.Model, document.ReadAsInfinite
		err = work(document)
	}
	if err != nil && !machine.Stopped(err) {
		return nil, explain(ctx, s.Model, err)
	}
	s.Stopped = err
	return report, err
}

// watched returns the context after whose end work is abandoned.
func (r Request) watched(ctx context.Context) context.Context {
	if r.Patient {
		return context.Background()
	}
	return ctx
}

func (r Request) begin(stage string) {
	if r.Progress != nil {
		r.Progress(stage)
	}
}

// parse reads an input, and gives up when ctx ends.
func parse[T any](ctx context.Context, in Input, read func(io.Reader) (T, error)) (T, error) {
	return machine.Await(ctx, func() (none T, err error) {
		content, err := in.Open()
		if err != nil {
			return none, files.Locate(in.Name, err)
		}
		defer content.Close()
		return read(content)
	})
}

// document returns the model as its file has it, with no repair.
func (r Request) document(ctx context.Context) (*modelfile.Document, error) {
	if r.Model != nil {
		return &modelfile.Document{Model: r.Model, Stated: r.Model}, nil
	}
	r.Reading.Symmetrize = r.Reading.Symmetrize || r.Repair != nil
	return parse(r.watched(ctx), r.File, func(content io.Reader) (*modelfile.Document, error) {
		return modelfile.ReadDocument(content, r.File.Name, r.Reading)
	})
}

// confirm is [analysis.ConfirmReading]. A result saves a solve, unless it may be that of a repaired model.
func (r Request) confirm(ctx context.Context, document *modelfile.Document, result *uso.Result) error {
	if !document.IsInDoubt() {
		return nil
	}
	if r.Repair != nil {
		result = nil
	}
	err := machine.RunLimited(r.watched(ctx), func() error { return analysis.ConfirmReading(ctx, document, result) })
	if _, isNonConvex := errors.AsType[*uso.NonConvexError](err); isNonConvex {
		return nil // there is no answer to compare, and the operation refuses or repairs the model
	}
	return err
}

// repair makes the repaired model the subject, and returns what is proved of that.
// It does nothing if no repair was asked for.
func (r Request) repair(
	ctx context.Context, document *modelfile.Document, s *Subject, solving uso.Options,
) (result *uso.Result, err error) {
	if r.Repair == nil {
		return nil, nil
	}
	options := r.Repair.RepairOptions
	options.Options, options.Averaged = solving, document.Averaged
	options.Progress, options.Answered = r.Progress, r.Answered
	for _, list := range r.Repair.RowLists {
		names := strings.Split(list, ",")
		if slices.ContainsFunc(document.Model.Rows, func(row model.Row) bool { return row.Name == list }) {
			names = []string{list}
		}
		options.Rows = slices.Concat(options.Rows, names)
	}
	if in := r.Repair.WeightsFile; in != nil {
		read := func(content io.Reader) ([]analysis.Weight, error) { return analysis.ReadWeights(content, in.Name) }
		if options.Weights, err = parse(r.watched(ctx), *in, read); err != nil {
			return nil, err
		}
	}
	s.Repair, err = machine.Supervise(r.watched(ctx), func(keep func(*analysis.Repaired)) (*analysis.Repaired, error) {
		options.Reached = keep
		return analysis.Repair(ctx, document.Model, options)
	})
	if s.Repair != nil {
		s.Model, result = s.Repair.Model, s.Repair.Result
	}
	return result, err
}

// quickly are the options of a repair that only prepares for other work.
var quickly = uso.Options{Prove: certify.Answer}
