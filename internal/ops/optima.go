package ops

import (
	"cmp"
	"context"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model/modelfile"
)

// DefaultOptima is how many vertices, rays and lines are listed unless a request says otherwise.
const DefaultOptima = 10_000

// An OptimaRequest asks for the set of all optimal x, or of all optimal duals.
type OptimaRequest struct {
	Request
	Duals bool
	Limit int // 0 means DefaultOptima
}

// Optima is a set of optima. Its list may be long, so it is found only as it is printed.
type Optima struct {
	Subject
	analysis.OptimalSet
	Duals bool

	// These are set by List.
	Counts   map[analysis.GeneratorKind]int
	Complete bool
	Ending   error // what cut the list short, other than the limit

	list func(each func(analysis.Generator) error) (complete bool, err error)
}

// DescribeOptima finds what [analysis.Optima] does. The context must last until the report has been listed.
func DescribeOptima(ctx context.Context, r OptimaRequest) (*Optima, error) {
	o := &Optima{Duals: r.Duals, Counts: map[analysis.GeneratorKind]int{}}
	o.Dimension = -1
	return run(ctx, r.Request, o, &o.Subject, func(document *modelfile.Document) (err error) {
		if o.Result, err = r.repair(ctx, document, &o.Subject, quickly); err != nil {
			return err
		}
		set, err := machine.Supervise(r.watched(ctx), func(keep func(*analysis.OptimalSet)) (*analysis.OptimalSet, error) {
			answered := func(answer *uso.Result) { keep(&analysis.OptimalSet{Result: answer, Dimension: -1}) }
			return analysis.Optima(ctx, o.Model, analysis.OptimaOptions{Duals: r.Duals, Answered: answered, Progress: r.Progress})
		})
		if set != nil {
			o.OptimalSet = *set
		}
		if err = blameSearch(err); err == nil {
			err = r.confirm(ctx, document, o.Result)
		}
		if err == nil && o.Dimension >= 0 {
			o.list = func(each func(analysis.Generator) error) (bool, error) {
				return set.List(ctx, cmp.Or(r.Limit, DefaultOptima), each)
			}
		}
		o.Complete = err == nil && o.list == nil // there is no optimum
		return err
	})
}

// List calls each with the vertices, rays and lines as they are found, until that
// returns an error. Only the first call lists anything.
func (o *Optima) List(each func(analysis.Generator) error) {
	if o.list == nil {
		return
	}
	var refused error
	complete, err := o.list(func(g analysis.Generator) error {
		o.Counts[g.Kind]++
		refused = each(g)
		return refused
	})
	if o.list, o.Complete = nil, complete; refused == nil {
		o.Ending = blameSearch(err)
	}
}
