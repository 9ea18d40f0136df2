// Boxqp measures the figures of docs/box-qp.md. From the root of the repository:
//
//	go run ./scripts/boxqp                                   # times, beside CVXOPT
//	go run ./scripts/boxqp -plot docs/images/box-pivots.svg  # pivots against n
package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
)

//go:embed cvxopt_qp.py
var peerScript string

const seed = 1

func main() {
	python := flag.String("python", "/usr/bin/python3", "a Python that has CVXOPT")
	repeats := flag.Int("repeats", 3, "runs of each solver, of which the quickest counts")
	plot := flag.String("plot", "", "draw pivots against n in this SVG `file`, and time nothing")
	flag.Parse()
	var err error
	if *plot != "" {
		err = plotPivots(*plot)
	} else {
		err = compare(*python, max(*repeats, 1))
	}
	if err != nil {
		log.Fatal(err)
	}
}

// A shape is a density of Q, or tridiagonal.
type shape float64

const tridiagonal shape = 0

func (s shape) String() string {
	if s == tridiagonal {
		return "tridiagonal"
	}
	return fmt.Sprintf("density %g", float64(s))
}

func (s shape) model(n int) *model.Model {
	if s == tridiagonal {
		return testutil.TridiagonalBoxQP(n, seed)
	}
	return testutil.RandomBoxQP(n, float64(s), seed)
}

func compare(python string, repeats int) error {
	fmt.Println("| n | Q | pivots | answer (s) | sink (s) | CVXOPT (s) | CVXOPT's relative error |")
	fmt.Println("| ---: | --- | ---: | ---: | ---: | ---: | ---: |")
	var peer peerRun
	for _, c := range []struct {
		n int
		shape
	}{{500, 0.05}, {500, 0.3}, {1000, 0.05}, {1000, 0.3}, {2000, 0.05}, {2000, 0.3}, {10_000, tridiagonal}} {
		m := c.model(c.n)
		result, answer, err := timeSolve(m, certify.Answer, repeats)
		if err != nil {
			return err
		}
		_, sink, err := timeSolve(m, certify.Sink, repeats)
		if err != nil {
			return err
		}
		if peer, err = timePeer(python, m, repeats); err != nil {
			return err
		}
		fmt.Printf("| %d | %v | %d | %.3f | %.3f | %.3f | %.0e |\n", c.n, c.shape, result.Pivots, answer, sink, peer.Seconds,
			math.Abs(peer.Objective/result.Objective.Float64()-1))
	}
	fmt.Printf("\n%s; %d processors.\n", peer.Peer, runtime.GOMAXPROCS(0))
	return nil
}

func solve(m *model.Model, level certify.Level) (*uso.Result, error) {
	return uso.Solve(context.Background(), m, uso.Options{Method: uso.PPPA, Prove: level})
}

func timeSolve(m *model.Model, level certify.Level, repeats int) (result *uso.Result, seconds float64, err error) {
	seconds = math.Inf(1)
	for range repeats {
		runtime.GC()
		start := time.Now()
		if result, err = solve(m, level); err != nil {
			return nil, 0, err
		}
		seconds = min(seconds, time.Since(start).Seconds())
	}
	return result, seconds, nil
}

type peerRun struct {
	Seconds, Objective float64
	Peer               string
}

func timePeer(python string, m *model.Model, repeats int) (run peerRun, err error) {
	qp := struct {
		Repeats              int
		I, J                 []int
		Values, Costs, Upper []float64
	}{Repeats: repeats}
	for _, q := range m.Quadratic {
		qp.I, qp.J, qp.Values = append(qp.I, max(q.I, q.J)), append(qp.J, min(q.I, q.J)), append(qp.Values, q.Value.Float64())
	}
	for _, column := range m.Columns {
		qp.Costs, qp.Upper = append(qp.Costs, column.Cost.Float64()), append(qp.Upper, column.Upper.Value.Float64())
	}
	input, err := json.Marshal(qp)
	if err != nil {
		return run, err
	}
	command := exec.Command(python, "-c", peerScript)
	command.Stdin, command.Stderr = bytes.NewReader(input), os.Stderr
	output, err := command.Output()
	if err != nil {
		return run, fmt.Errorf("running CVXOPT with %s: %w", python, err)
	}
	err = json.Unmarshal(output, &run)
	return run, err
}
