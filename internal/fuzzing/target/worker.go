package target

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"sync"
	"time"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// startTimeout leaves Node.js the time to compile HiGHS on a busy machine.
const startTimeout = time.Minute

// A worker is a process that solves many models, which saves starting one for
// each and still lets a stalled solve be killed. Each side writes JSON strings,
// one to a line: the worker "ready", then we an MPS file and it a solution file.
type worker struct {
	process  *exec.Cmd
	kill     context.CancelFunc
	requests *json.Encoder
	replies  *json.Decoder
	log      cappedBuffer
}

// A workerPool holds the workers that are waiting for a model.
type workerPool struct {
	lock sync.Mutex
	idle []*worker
}

// take returns nil if no worker is idle.
func (p *workerPool) take() (w *worker) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		w, p.idle = p.idle[last], p.idle[:last]
	}
	return w
}

func (p *workerPool) put(w *worker) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.idle = append(p.idle, w)
}

// withWorkers makes t solve in the workers that command starts, as many as are needed at once.
func withWorkers(t *Target, command []string) *Target {
	t.solve = func(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
		mps, err := ModelText(m, modelfile.MPS)
		if err != nil {
			return nil, err
		}
		w := t.workers.take()
		if w == nil {
			if w, err = startWorker(ctx, command); err != nil {
				return nil, err
			}
		}
		run := w.solve(ctx, mps, timeout)
		if !run.Hung && run.Crash == "" {
			t.workers.put(w)
		}
		return run, nil
	}
	return t
}

func startWorker(ctx context.Context, command []string) (*worker, error) {
	life, kill := context.WithCancel(context.Background())
	w := &worker{process: isolated(life, command), kill: kill}
	w.process.Stderr = &w.log
	stdin, inErr := w.process.StdinPipe()
	stdout, outErr := w.process.StdoutPipe()
	if err := errors.Join(inErr, outErr, w.process.Start()); err != nil {
		kill()
		return nil, fmt.Errorf("cannot start the solver's worker: %w", err)
	}
	w.requests, w.replies = json.NewEncoder(stdin), json.NewDecoder(stdout)
	var ready string
	_, err := w.within(ctx, startTimeout, func() error { return w.replies.Decode(&ready) })
	if err != nil || ready != "ready" {
		w.close()
		return nil, fmt.Errorf("the solver's worker did not start: %.500s", w.log.data)
	}
	return w, nil
}

// within calls talk, and kills the process if that takes too long.
func (w *worker) within(ctx context.Context, timeout time.Duration, talk func() error) (killed bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	spare := context.AfterFunc(ctx, w.kill)
	err = talk()
	return !spare(), err
}

// solve ends the worker if it hangs or crashes.
func (w *worker) solve(ctx context.Context, mps string, timeout time.Duration) *Run {
	run := new(Run)
	hung, err := w.within(ctx, timeout, func() error {
		return errors.Join(w.requests.Encode(mps), w.replies.Decode(&run.Answer))
	})
	if err == nil && !hung {
		return run
	}
	defer w.kill()
	if !errors.Is(err, io.EOF) { // one that is ending by itself is left to, since how it ends names the crash
		w.kill()
	}
	exit := w.process.Wait()
	run.Hung, run.Log = hung, string(w.log.data)
	if !hung {
		run.Crash, run.Interrupted = crashCause(fmt.Sprint(exit), run.Log), wasInterrupted(exit)
	}
	return run
}

func (w *worker) close() {
	w.kill()
	_ = w.process.Wait() // it reports the kill
}

// serve is the worker's side. It returns as soon as the input ends, even in
// mid-solve, so that a stalled worker does not outlive its campaign.
func serve(in io.Reader, out io.Writer, solve func(mps string) (string, error)) error {
	requests, done := make(chan string), make(chan error, 2)
	go func() {
		for decoder := json.NewDecoder(in); ; {
			var request string
			if err := decoder.Decode(&request); err != nil {
				done <- err
				return
			}
			requests <- request
		}
	}()
	go func() {
		replies := json.NewEncoder(out)
		err := replies.Encode("ready")
		for err == nil {
			var answer string
			if answer, err = solve(<-requests); err == nil {
				err = replies.Encode(answer)
			}
		}
		done <- err
	}()
	if err := <-done; !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}
