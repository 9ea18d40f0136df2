package ops

import (
	"context"
	"io"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// DefaultTolerance is the relative error that most floating-point solvers allow themselves.
const DefaultTolerance = "1e-6"

// A CheckRequest asks for a verdict on another solver's answer. The model's file
// may be opened more than once, since that solver has a say in how it is read.
type CheckRequest struct {
	Request
	Answer      []AnswerFile // those after the first add duals, a ray or a Farkas vector
	Log         *Input       // the solver's, if its file leaves the status to that
	Certificate *Input       // saves solving the model
	Digits      int          // to which the answer's numbers were rounded; 0 leaves it to the format
	Tolerance   rational.Number
}

// An AnswerFile is a solver's file.
type AnswerFile struct {
	Input
	Holds solution.Vector // what a bare vector in it means
}

// Check judges an answer. A wrong one is a verdict, not an error.
func Check(ctx context.Context, r CheckRequest) (*solution.Judgement, error) {
	j, err := machine.Supervise(r.watched(ctx), func(func(*solution.Judgement)) (*solution.Judgement, error) {
		patient := r
		patient.Patient = true // reading goes on after a stop, since a point can be judged in part without a proof
		return patient.judge(ctx)
	})
	if j != nil && j.Report == nil {
		return nil, explain(ctx, j.Model, err)
	}
	return j, err
}

func (r CheckRequest) judge(ctx context.Context) (*solution.Judgement, error) {
	answer, err := r.answerFiles(ctx)
	if err != nil {
		return nil, err
	}
	request := solution.Request{Files: answer, Tolerance: r.Tolerance, ModelOptions: r.Reading}
	request.ReadModel = func(options modelfile.Options) (*modelfile.Document, error) {
		again := r.Request
		again.Reading = options
		return again.document(ctx)
	}
	if r.Repair != nil {
		request.Repair = func(document *modelfile.Document) (*analysis.Repaired, error) {
			var s Subject
			_, err := r.repair(ctx, document, &s, quickly)
			return s.Repair, err
		}
	}
	if r.Certificate != nil {
		request.ReadCertificate = func(m *model.Model) (*certify.Certificate, error) {
			return r.readCertificate(ctx, *r.Certificate, m)
		}
	}
	r.begin("judging the solution")
	return solution.CheckFiles(ctx, request)
}

func (r CheckRequest) answerFiles(ctx context.Context) (answer []*solution.File, err error) {
	options := solution.ReadOptions{Digits: r.Digits}
	if r.Log != nil {
		options.Log, err = parse(r.watched(ctx), *r.Log, func(content io.Reader) (string, error) {
			return files.ReadText(content, r.Log.Name, r.Reading.Warn)
		})
	}
	answer = make([]*solution.File, len(r.Answer))
	for k := 0; k < len(answer) && err == nil; k++ {
		options.Holds = r.Answer[k].Holds
		answer[k], err = r.readAnswer(ctx, r.Answer[k].Input, options)
	}
	return answer, err
}

func (r Request) readAnswer(ctx context.Context, in Input, options solution.ReadOptions) (*solution.File, error) {
	options.Warn = r.Reading.Warn
	return parse(r.watched(ctx), in, func(content io.Reader) (*solution.File, error) {
		return solution.Read(content, in.Name, options)
	})
}
