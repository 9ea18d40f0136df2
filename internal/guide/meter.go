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

// An Outlook is told how the methods in a race are getting on. A guide calls it as it does its meter.
type Outlook interface {
	// Violated gives the number of violations that a pivoting method has yet to remove.
	Violated(count int)

	// Expect gives the work that the interior-point method foresees, once it has planned its factor.
	Expect(work int)

	// Arrived says that the interior-point method has ended.
	Arrived()
}

type outlookKey struct{}

// WithOutlook returns a context under which the guides report to o.
func WithOutlook(ctx context.Context, o Outlook) context.Context {
	return context.WithValue(ctx, outlookKey{}, o)
}

// OutlookOf returns the context's outlook, or one that ignores what it is told.
func OutlookOf(ctx context.Context) Outlook {
	if o, ok := ctx.Value(outlookKey{}).(Outlook); ok {
		return o
	}
	return noOutlook{}
}

type noOutlook struct{}

func (noOutlook) Violated(int) {}
func (noOutlook) Expect(int)   {}
func (noOutlook) Arrived()     {}
