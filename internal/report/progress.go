package report

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"
	"unicode/utf8"
)

// Progress keeps one line on a terminal up to date with the stage of the work
// and the time it has taken. Work that ends within the first tick shows nothing.
type Progress struct {
	stage      atomic.Pointer[string]
	news       chan string
	stop, done chan struct{}
}

// StartProgress redraws the line at every tick until [Progress.Stop].
func StartProgress(terminal io.Writer, tick time.Duration) *Progress {
	p := &Progress{news: make(chan string), stop: make(chan struct{}), done: make(chan struct{})}
	p.Stage("starting")
	go p.draw(terminal, tick)
	return p
}

// Stage names the work that begins now. A text that ends its line is news
// instead, which stays on the screen.
func (p *Progress) Stage(stage string) {
	if !strings.HasSuffix(stage, "\n") {
		p.stage.Store(&stage)
		return
	}
	select {
	case p.news <- stage:
	case <-p.done:
	}
}

// Stop erases the line.
func (p *Progress) Stop() {
	close(p.stop)
	<-p.done
}

// draw overwrites with spaces, since not every terminal knows the code for erasing.
func (p *Progress) draw(terminal io.Writer, tick time.Duration) {
	defer close(p.done)
	start, ticker := time.Now(), time.NewTicker(tick)
	defer ticker.Stop()
	width, news := 0, ""
	erase := func() { fmt.Fprintf(terminal, "\r%s\r", strings.Repeat(" ", width+len("^C"))) }
	redraw := func() {
		if news != "" {
			erase()
			fmt.Fprint(terminal, news)
			news = ""
		}
		line := fmt.Sprintf("%.1f s  %.60s", time.Since(start).Seconds(), Printable(*p.stage.Load()))
		width = max(width, utf8.RuneCountInString(line))
		fmt.Fprintf(terminal, "\r%-*s", width, line)
	}
	for {
		select {
		case <-ticker.C:
			redraw()
		case text := <-p.news:
			news += text
			if width > 0 {
				redraw()
			}
		case <-p.stop:
			if width > 0 {
				erase()
			}
			return
		}
	}
}
