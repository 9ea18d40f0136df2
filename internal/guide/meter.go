package guide

import "context"

// A Meter is told of work as a guide does it. The unit is about a nanosecond,
// but work is counted, never timed, so the same problem always takes the same
// amount. A guide calls its meter from one goroutine at a time.
//
// The numbers in a call to a meter are a cost model, not thresholds: each is
// roughly the nanoseconds that one element takes in the loop that it stands for.
// They decide which method wins a race, so keep them in step with the code.
type Meter func(work int)

type meterKey struct{}

// WithMeter returns a context under which the guides report their work to m.
func WithMeter(ctx context.Context, m Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, m)
}

// MeterOf returns the context's meter, or one that ignores what it is told.
func MeterOf(ctx context.Context) Meter {
	if m, ok := ctx.Value(meterKey{}).(Meter); ok {
		return m
	}
	return func(int) {}
}

// A Gauge tells a race how one of its methods is getting on. A guide reports to it as it does to its meter.
type Gauge int

// The gauges.
const (
	Violated Gauge = iota // the violations that a pivoting method has yet to remove
	Expected              // the work that the interior-point method foresees, once it has planned its factor
	Arrived               // the work that it took, once it has ended
)

// Watch returns a context under which the gauge's readings go to take.
func (g Gauge) Watch(ctx context.Context, take func(reading int)) context.Context {
	return context.WithValue(ctx, g, take)
}

// Report passes a reading on, if the gauge is watched.
func (g Gauge) Report(ctx context.Context, reading int) {
	if take, ok := ctx.Value(g).(func(int)); ok {
		take(reading)
	}
}
