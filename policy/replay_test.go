package policy

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/testkit/long"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp"
)

func replay(t rapid.TB, solution *mdp.Solution, s Settings) *Result {
	t.Helper()
	result, err := Replay(context.Background(), solution, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// The costs are a separate prototype's: three proved optima, and its bare table.
func TestPaperPolicy(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a few seconds")
	}
	solution := solve(t, testmodel.Paper(t), 1e-14, mdp.Settings{})
	start := solution.Model.Start()
	for want, settings := range map[float64]Settings{
		4273: {}, 4672: {BareTable: true}, 3863: {Eps: 1e-10}, 1864: {Eps: 1e-4},
		4068: {Cash: []float64{-start[0] / 100, -start[1] / 100, -start[2] / 100}},
	} {
		if r := replay(t, solution, settings); !r.Converged || r.Cost != want || r.Error > 5*r.Eps || r.LowerBound != min(want, 4273) {
			t.Errorf("%+v: cost %v and error %v, want cost %v", settings, r.Cost, r.Error, want)
		}
	}
	// The table's guidance alone, with no stored schedule to lean on.
	solution.Best.Schedule = nil
	if r := replay(t, solution, Settings{}); r.Cost != 4273 {
		t.Errorf("planning costs %v", r.Cost)
	}
	// The theorem of section 5.1.
	if r := replay(t, solution, Settings{Schedule: blockmodel.Schedule{blockmodel.Green(2)}}); r.Converged || !r.Stalled {
		t.Errorf("one block alone ends with %v", r.FinalCash)
	}
	if r := replay(t, solution, Settings{Schedule: blockmodel.Schedule{solution.Model.All()}}); r.Cost != 33066 {
		t.Errorf("power iteration costs %v", r.Cost)
	}
	_, err := Replay(t.Context(), solution, Settings{Eps: 1e-15})
	testmodel.WantError(t, err, "tighter")
}

// An earlier release stored schedules as poor as power iteration, with no bound to speak of.
// The prototypes' rule costs 93,162,760 here, and their simple bound is 12,501,815.
func TestAnOldFileGainsThePolicyAndTheBound(t *testing.T) {
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{5000, 2000, 800, 300}, P: 0.02, Q: 1e-4})
	old := &mdp.Solution{Model: model, Eps: 1e-10, Best: model.PowerIteration(1e-10)}
	for _, settings := range []Settings{{BareTable: true}, {Lookahead: 10}} {
		if r := replay(t, old, settings); !r.Converged || r.Cost > 1.001*93162760 || r.LowerBound < 12501815 || r.SafeSteps > 0 {
			t.Errorf("%+v: cost %v with bound %v", settings, r.Cost, r.LowerBound)
		}
	}
}

// Scaling the sizes by n scales the paper's costs by n², and changes nothing else.
func TestAMillionNodes(t *testing.T) {
	long.Only(t)
	const n = 12_500
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{50 * n, 20 * n, 10 * n}, P: 0.1, Q: 0.01})
	if r := replay(t, solve(t, model, 1e-14, mdp.Settings{}), Settings{Lookahead: 1}); r.Cost != 4273*n*n || r.Error > 1e-13 {
		t.Errorf("cost %v and error %v", r.Cost, r.Error)
	}
}

// Nodes in float64 must end on the step that exact arithmetic does.
func TestLongScheduleReplaysOnNodes(t *testing.T) {
	solution := solve(t, testmodel.New(t, blockmodel.Spec{Sizes: []int{5, 3}, P: 0.5, Q: 1.5e-5}), 1e-8, mdp.Settings{})
	if r := replay(t, solution, Settings{}); len(r.Schedule) < 100_000 || !r.Converged || r.Cost != solution.Best.Cost {
		t.Errorf("%d steps cost %v, want %v", len(r.Schedule), r.Cost, solution.Best.Cost)
	}
}

// However poor the policy, the run ends, and its nodes hold what exact arithmetic says.
func TestReplayAlwaysConvergesAndAgreesWithTheBlocks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := testmodel.Draw(t, rapid.IntRange(2, 4).Draw(t, "blocks"))
		solution := solve(t, model, 1e-8, mdp.Settings{Z1Points: rapid.IntRange(2, 50).Draw(t, "rows"), Z2Points: rapid.IntRange(3, 9).Draw(t, "columns"), Budget: 1})
		cash := rapid.SliceOfN(rapid.Float64Range(-0.3, 0.3), model.Blocks()-1, model.Blocks()-1).Draw(t, "cash")
		cash = append(cash, -floats.Sum(cash))
		r := replay(t, solution, Settings{Cash: cash, Lookahead: 1, BareTable: rapid.Bool().Draw(t, "bare")})
		started, _ := model.WithCash(cash)
		want := started.Replay(r.Schedule, 1e-8)
		if !r.Converged || r.LowerBound > r.Cost || r.Cost != want.Cost || math.Abs(r.FinalCash-want.FinalCash) > 1e-14 || r.Error > 1e-5 {
			t.Fatalf("nodes end with %v and error %v, blocks with %v", r.FinalCash, r.Error, want.FinalCash)
		}
	})
}

// On an undirected graph the stationary distribution is in proportion to degree.
func TestReplayGraph(t *testing.T) {
	labels := slices.Concat(slices.Repeat([]int{0}, 50), slices.Repeat([]int{1}, 20), slices.Repeat([]int{2}, 10))
	random := rand.New(rand.NewPCG(1, 2))
	for name, linked := range map[string]func(i, j int) bool{
		"a sample": func(i, j int) bool {
			return random.Float64() < 0.05 || (labels[i] == labels[j] && random.Float64() < 0.5)
		},
		"a periodic imposter": func(i, j int) bool { return (i+j)%2 == 1 && (i == j+1 || random.Float64() < 0.2) },
	} {
		var b chain.Builder
		degrees := make([]float64, len(labels))
		for i := range labels {
			for j := range i {
				if linked(i, j) {
					b.Add(i, j, 1)
					b.Add(j, i, 1)
					degrees[i]++
					degrees[j]++
				}
			}
		}
		g, _ := b.Graph(0, nil)
		floats.Scale(1/floats.Sum(degrees), degrees)
		solution := solve(t, testmodel.Paper(t), 1e-10, mdp.Settings{Z1Points: 1000, Budget: 1})
		// The second labels leave a block empty.
		for _, labels := range [][]int{labels, slices.Concat(labels[:70], labels[:10])} {
			runs, err := ReplayGraph(t.Context(), solution, g, labels, Settings{})
			if err != nil {
				t.Fatal(err)
			}
			if miss := floats.Distance(runs[0].Estimate, degrees, 1); !runs[0].Converged || miss > 1e-8 {
				t.Errorf("%s: the policy ends with cash %v and error %v", name, runs[0].FinalCash, miss)
			}
		}
	}
}
