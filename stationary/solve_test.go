package stationary_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/baseline"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/chain/chainfile"
	"github.com/greenlight/greenlight/internal/testkit/publicdata"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/stationary"
)

// eachMethod runs a test with the settings of every method. Its cycle has one
// set for the even nodes and one for the odd.
func eachMethod(t *testing.T, test func(t *testing.T, settings func(*chain.Chain) stationary.Settings)) {
	for _, method := range stationary.Methods() {
		t.Run(string(method), func(t *testing.T) {
			test(t, func(c *chain.Chain) stationary.Settings {
				s := stationary.Settings{Method: method, Cycle: make([][]int, 2)}
				for node := range c.Nodes() {
					s.Cycle[node%2] = append(s.Cycle[node%2], node)
				}
				if method == stationary.OPIC {
					s.Tol = 1e-3
				}
				return s
			})
		})
	}
}

// checkHonest holds for every result, converged or not. An estimate may be a little low.
func checkHonest(t rapid.TB, c *chain.Chain, result stationary.Result, want []float64) {
	t.Helper()
	x := result.Distribution
	if floats.Min(x) < 0 || result.Converged() != (result.Problem == "") {
		t.Fatalf("%+v", result)
	}
	testchain.Near(t, []float64{floats.Sum(x), result.Residual}, []float64{1, c.Residual(x)}, 1e-14)
	allowed := result.Error
	if !result.ErrorIsBound {
		allowed = 2*allowed + 1e-14
	}
	testchain.Near(t, x, want, allowed)
}

func TestEveryMethodOnEveryKindOfChain(t *testing.T) {
	eachMethod(t, func(t *testing.T, settings func(*chain.Chain) stationary.Settings) {
		rapid.Check(t, func(t *rapid.T) {
			c := testchain.Any(t)
			s := settings(c)
			if s.Method.Check(c) != nil {
				c = testchain.PageRank(t, 0, 0.5, 0.95)
				s = settings(c)
			}
			s.Start = testchain.Weights(t, c.Nodes())
			if rapid.Bool().Draw(t, "warm") {
				s.Guess = testchain.Weights(t, c.Nodes())
			}
			passes, last := 0.0, []float64(nil)
			s.Trace = func(now float64, estimate []float64) {
				if now < passes || len(estimate) != c.Nodes() {
					t.Fatalf("trace of %d nodes at %v passes, after %v", len(estimate), now, passes)
				}
				passes, last = now, slices.Clone(estimate)
			}
			result := testchain.Must(stationary.Solve(t.Context(), c, s))
			checkHonest(t, c, result, testchain.LongRun(c, s.Start))
			if result.Converged() {
				testchain.Near(t, last, result.Distribution, 1e3*cmp.Or(s.Tol, 1e-12))
			} else if mayStall := s.Method == stationary.Greedy || s.Method == stationary.Cycle; !mayStall {
				t.Fatalf("%+v", result)
			}
		})
	})
}

// Node 1's values come from SciPy's sparse LU; the whole vector is compared with GTH's.
func TestHarvard500(t *testing.T) {
	g := testchain.Must(chainfile.Read(t.Context(), publicdata.Path(t, "Harvard500.mtx"), chainfile.Settings{Transpose: true})).Graph
	surfer := testchain.Must(chain.PageRank(g, 0.85, chain.Restart{}))
	for leader, c := range map[float64]*chain.Chain{
		0.0823431061671: surfer,
		0.106320925395:  testchain.Must(chain.Walk(g.LargestComponent())),
	} {
		want := testchain.Must(baseline.GTH(t.Context(), c))
		testchain.Near(t, want[:1], []float64{leader}, 1e-12)
		eachMethod(t, func(t *testing.T, settings func(*chain.Chain) stationary.Settings) {
			s := settings(c)
			if err := s.Method.Check(c); err != nil {
				t.Skip(err)
			}
			if info, ok := debug.ReadBuildInfo(); ok && s.Method == stationary.Greedy && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
				t.Skip("greedy has one goroutine, and takes a minute under the race detector")
			}
			result := testchain.Must(stationary.Solve(t.Context(), c, s))
			checkHonest(t, c, result, want)
			if s.Method == stationary.Greedy && strings.Contains(result.Problem, "greedy stalled") {
				return
			}
			testchain.Near(t, result.Distribution, want, 100*cmp.Or(s.Tol, 1e-12))
			// No block policy takes PageRank's restarts, and the result must say that Theta ran.
			fellBack := s.Method == stationary.Policy && c == surfer
			if !result.Converged() || fellBack != (result.Notes != nil) {
				t.Errorf("%s %v", result.Problem, result.Notes)
			}
		})
	}
}

// wells returns two undirected random clusters, one twice as heavy, joined by one
// edge. On an undirected graph the walk's distribution is in proportion to degree.
func wells(size int, bridge float64) (*chain.Chain, []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	var b chain.Builder
	degree := make([]float64, 2*size)
	link := func(i, j int, weight float64) {
		b.Add(i, j, weight)
		b.Add(j, i, weight)
		degree[i] += weight
		degree[j] += weight
	}
	for node := range 2 * size {
		well := node / size
		for _, other := range []int{(node + 1) % size, random.IntN(size), random.IntN(size)} {
			link(node, well*size+other, float64(1+well))
		}
	}
	link(0, size, bridge)
	c := testchain.Must(chain.Walk(testchain.Must(b.Graph(0, nil))))
	return c, testchain.Must(c.Distribution(degree))
}

func TestNearlyDecomposableChainDoesNotPassAsAccurate(t *testing.T) {
	c, want := wells(3000, 1e-11)
	for _, method := range []stationary.Method{stationary.Auto, stationary.Theta, stationary.Power, stationary.GaussSeidel, stationary.GMRES} {
		t.Run(string(method), func(t *testing.T) {
			result := testchain.Must(stationary.Solve(t.Context(), c, stationary.Settings{Method: method}))
			checkHonest(t, c, result, want)
			if wrong := floats.Distance(result.Distribution, want, 1) > 1e-6; wrong != (result.Status == stationary.Inaccurate) {
				t.Errorf("status %s with error %g", result.Status, floats.Distance(result.Distribution, want, 1))
			}
		})
	}
}

func TestLimitsEndEveryMethod(t *testing.T) {
	walk, _ := wells(70, 1)
	c := testchain.Must(chain.PageRank(walk.Graph(), 0.85, chain.Restart{}))
	want := testchain.Must(baseline.GTH(t.Context(), c))
	eachMethod(t, func(t *testing.T, settings func(*chain.Chain) stationary.Settings) {
		for status, limit := range map[rlgl.Status]rlgl.Settings{rlgl.RoundingLimit: {Tol: 1e-30, MaxPasses: 1000}, rlgl.OutOfPasses: {MaxPasses: 3}} {
			s := settings(c)
			if (s.Method == stationary.OPIC && status == rlgl.RoundingLimit) || (s.Method == stationary.GTH && status == rlgl.OutOfPasses) {
				continue
			}
			s.Tol, s.MaxPasses = limit.Tol, limit.MaxPasses
			result := testchain.Must(stationary.Solve(t.Context(), c, s))
			checkHonest(t, c, result, want)
			if result.Status != status || result.Passes > float64(s.MaxPasses)+0.6 {
				t.Errorf("%s after %v passes at residual %g, want %s", result.Status, result.Passes, result.Residual, status)
			}
		}
	})
}

// A start at the restart vector would be the paper's first counterexample, and a
// uniform one would leave cash stranded on the four nodes that are never reached.
func TestSingleNodePersonalizationNeedsNoRecovery(t *testing.T) {
	g := testchain.Graph([][]float64{{0, 1}, {1}, {1}, {1}, {1}, {1}})
	c := testchain.Must(chain.PageRank(g, 0.5, chain.Restart{Weights: []float64{1, 0, 0, 0, 0, 0}}))
	for _, method := range []stationary.Method{stationary.RoundRobin, stationary.MaxCash, stationary.Theta} {
		result := testchain.Must(stationary.Solve(t.Context(), c, stationary.Settings{Method: method}))
		testchain.Near(t, result.Distribution, []float64{2.0 / 3, 1.0 / 3, 0, 0, 0, 0}, 1e-11)
		if result.Notes != nil {
			t.Errorf("%s: %v", method, result.Notes)
		}
	}
}

func TestWarmStartAndSeed(t *testing.T) {
	c, want := wells(30, 1)
	solve := func(s stationary.Settings) stationary.Result {
		return testchain.Must(stationary.Solve(t.Context(), c, s))
	}
	if warm := solve(stationary.Settings{Method: stationary.Theta, Guess: want}); warm.Passes != 0 || !warm.Converged() {
		t.Errorf("from the answer: %+v", warm)
	}
	passes := func(seed uint64) float64 {
		return solve(stationary.Settings{Method: stationary.Proportional, Seed: seed}).Passes
	}
	if first, again, other := passes(1), passes(1), passes(2); first != again || first == other {
		t.Errorf("seeds 1, 1 and 2 took %v, %v and %v passes", first, again, other)
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	c := testchain.Walk([][]float64{{0, 1, 1}, {0, 1, 0}, {0, 0, 1}})
	_, err := stationary.Solve(t.Context(), c, stationary.Settings{})
	if _, ok := errors.AsType[*stationary.ClassesError](err); !ok || !strings.HasSuffix(err.Error(), "{2}, {3}") {
		t.Errorf("two classes: %v", err)
	}
	for want, s := range map[string]stationary.Settings{
		"unknown method": {Method: "fastest"}, "only PageRank": {Method: stationary.Southwell},
		"tolerance": {Tol: math.NaN()}, "passes": {MaxPasses: -1}, "workers": {Workers: -1}, "exponent": {ThetaR: 0.5},
		"no nodes": {Method: stationary.Cycle}, "outside": {Method: stationary.Cycle, Cycle: [][]int{{3}}},
		"start: 1 weights": {Start: []float64{1}}, "warm start: every weight is zero": {Guess: []float64{0, 0, 0}},
	} {
		if _, err := stationary.Solve(t.Context(), c, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestTopMarksOnlyPlacesThatTheBoundSeparates(t *testing.T) {
	result := stationary.Result{Distribution: []float64{0.05, 0.2, 0.4, 0.205, 0.145}, Error: 0.01, ErrorIsBound: true}
	want := []stationary.Rank{
		{Node: 2, Probability: 0.4, Certain: true},
		{Node: 3, Probability: 0.205, Certain: false},
		{Node: 1, Probability: 0.2, Certain: false},
		{Node: 4, Probability: 0.145, Certain: true},
		{Node: 0, Probability: 0.05, Certain: true},
	}
	for k := -1; k < 8; k++ {
		if got := result.Top(k); !slices.Equal(got, want[:min(max(k, 0), len(want))]) {
			t.Errorf("top %d: %v", k, got)
		}
	}
}
