package report

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
)

// Progress keeps one line on a terminal up to date with the stage of the work and
// the time it has taken. Work that ends within the first tick shows nothing, and
// neither does the zero value.
type Progress struct {
	stage, news atomic.Pointer[string]
	stop        chan struct{}
}

// StartProgress redraws the line at every tick, from the first stage until [Progress.Stop].
func StartProgress(terminal io.Writer, tick time.Duration) *Progress {
	p := &Progress{stop: make(chan struct{})}
	go p.draw(terminal, tick)
	return p
}

// Stage names the work that begins now.
func (p *Progress) Stage(stage string) { p.stage.Store(&stage) }

// Announce gives the answer while a higher level is still sought, on a line that stays on the screen.
func (p *Progress) Announce(r *uso.Result, mayBeRepaired bool) {
	news := "Proved so far: " + string(r.Status)
	if mayBeRepaired {
		news += " after any repair"
	}
	if r.Status == certify.Optimal {
		news += ", objective " + r.Objective.Decimal(DefaultDigits)
	}
	p.news.Store(&news)
}

// Stop erases the line.
func (p *Progress) Stop() {
	if p.stop != nil {
		p.stop <- struct{}{}
		<-p.stop
	}
}

// draw overwrites with spaces, since not every terminal knows the code for erasing.
func (p *Progress) draw(terminal io.Writer, tick time.Duration) {
	defer close(p.stop)
	start, columns := time.Now(), 0
	erase := func() { fmt.Fprintf(terminal, "\r%s\r", strings.Repeat(" ", columns+len("^C"))) }
	for ticks := time.Tick(tick); ; {
		select {
		case <-ticks:
		case <-p.stop:
			if columns > 0 {
				erase()
			}
			return
		}
		if news := p.news.Swap(nil); news != nil {
			erase()
			fmt.Fprintln(terminal, *news)
		}
		if stage := p.stage.Load(); stage != nil {
			line := fmt.Sprintf("%.1f s  %.60s", time.Since(start).Seconds(), Printable(*stage))
			columns = max(columns, widthOf(line))
			fmt.Fprintf(terminal, "\r%-*s", columns, line)
		}
	}
}
