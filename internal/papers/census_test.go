package papers

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/seesaw"
)

func run(t *testing.T, opts CensusOptions) *Census {
	t.Helper()
	r, err := RunCensus(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestCensusHasJaggisCounts(t *testing.T) {
	r := run(t, CensusOptions{Family: LPs, Seed: 1, Count: 10000, Rows: 3, Range: 50})
	if r.USOs != 744 || r.HoltKlee != 672 || r.Induced != 608 {
		t.Errorf("got %d USOs, %d with Holt-Klee, %d induced", r.USOs, r.HoltKlee, r.Induced)
	}
	for _, missed := range [][]int{{0, 5, 2, 3, 6, 1, 4, 7}, {0, 3, 6, 1, 5, 4, 2, 7}} {
		if !slices.ContainsFunc(r.NotInduced, func(outmaps []int) bool { return slices.Equal(outmaps, missed) }) {
			t.Errorf("%v, for which Jaggi found no LP, is not listed", missed)
		}
	}
}

func TestSymmetricLCPsInduceWhatLPsDoAndOthersAllHoltKleeUSOs(t *testing.T) {
	lps := run(t, CensusOptions{Family: LPs, Seed: 1, Count: 10000, Rows: 3, Range: 50})
	symmetric := run(t, CensusOptions{Family: SymmetricLCPs, Seed: 1, Count: 200000, Range: 50})
	if diff := cmp.Diff(lps.NotInduced, symmetric.NotInduced); diff != "" {
		t.Error(diff)
	}
	if general := run(t, CensusOptions{Family: LCPs, Seed: 1, Count: 50000, Range: 50}); general.Induced != 672 {
		t.Errorf("P-LCPs induce %d USOs", general.Induced)
	}
}

func TestSmallLCPsAreOrientedAsAnyOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for trial := range 300 {
		small := drawLCP(random, []int64{1, 5, maxLCPRange}[trial%3], trial%2 == 0)
		p := &LCP{M: make([][]rational.Number, dimension)}
		for i, row := range small {
			for _, entry := range row[:dimension] {
				p.M[i] = append(p.M[i], rational.Int(entry))
			}
			p.Q = append(p.Q, rational.Int(row[dimension]))
		}
		want, err := cube.Tabulate(t.Context(), p)
		if err != nil || small.orientation() != outmaps(want.Outmaps()) {
			t.Fatalf("%v: got %v, want %v, %v", small, small.orientation(), want, err)
		}
	}
}

func TestCensusDependsOnTheSeedAlone(t *testing.T) {
	opts := CensusOptions{Family: LPs, Seed: 1, Count: 1001, Rows: 3, Range: 50}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	serial := run(t, opts)
	runtime.GOMAXPROCS(3)
	if diff := cmp.Diff(serial, run(t, opts), cmpopts.IgnoreUnexported(Census{})); diff != "" {
		t.Error(diff)
	}
	if opts.Seed++; cmp.Equal(serial, run(t, opts), cmpopts.IgnoreUnexported(Census{})) {
		t.Error("another seed gives the same result")
	}
}

func TestExhaustCountsEveryUSOOnce(t *testing.T) {
	for _, rule := range seesaw.Rules() {
		costs, err := Exhaust(t.Context(), rule, 3, 1)
		if err != nil {
			t.Fatal(err)
		}
		total := 0
		for _, count := range costs.Histogram {
			total += count
		}
		mayLoop := rule == seesaw.BottomAntipodal
		if total != 744 || costs.USOs != 744 || costs.Histogram[1] != 744/8 || (costs.Loops > 0) != mayLoop {
			t.Errorf("%s: %+v", rule, costs)
		}
	}
}
