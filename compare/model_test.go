package compare_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/compare"
	"github.com/greenlight/greenlight/heuristics"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/rlgl"
)

func modelOf(sizes ...int) *blockmodel.Model {
	return testchain.Must(blockmodel.New(blockmodel.Spec{Sizes: sizes, P: 0.1, Q: 0.01}))
}

func named(methods ...string) compare.Settings { return compare.Settings{Methods: methods} }

// The costs are those of the same rules in rational arithmetic.
func TestBlockRulesOnThePapersModel(t *testing.T) {
	r := testchain.Must(compare.Model(t.Context(), modelOf(50, 20, 10), 1e-14, named("power", "block-rr", "block-maxc", "block-greedy")))
	for k, want := range []float64{33066, 34051, 8379, 8554} {
		m := r.Methods[k]
		if m.Cost != want || !m.Converged || *m.Cash > 1e-14 || *m.Error > 1e-13 || m.Curve[len(m.Curve)-1].Cost != want {
			t.Errorf("%s: cost %v, want %v; cash %v; error %v", m.Name, m.Cost, want, *m.Cash, *m.Error)
		}
	}
	// The uniform start is this far from the degrees 265, 52 and 17.
	if got, want := *r.Methods[0].Curve[0].Error, 2*(265.0/334-50.0/80); math.Abs(got-want) > 1e-15 || r.Optimum != nil {
		t.Errorf("first error %v, want %v; optimum %v", got, want, r.Optimum)
	}
}

// The check adds up the cash after every step.
func TestNodeRulesStopAtTheFirstStepWithinEps(t *testing.T) {
	const eps = 1e-9
	model := modelOf(20, 9, 4)
	for name, scheduler := range map[string]rlgl.Scheduler{"rr": heuristics.RoundRobin(), "rand": heuristics.Random(5)} {
		state, steps := testchain.Must(rlgl.NewState(testchain.Must(model.Chain()), nil)), 0
		for ; state.Norm() > eps; steps++ {
			if err := state.Move(scheduler.Next(state)); err != nil {
				t.Fatal(err)
			}
		}
		m := testchain.Must(compare.Model(t.Context(), model, eps, compare.Settings{Methods: []string{name}, Seed: 5, Repeats: 1})).Methods[0]
		if *m.Steps != steps || math.Abs(m.Cost-state.Cost()) > 1e-6 || *m.Error > 100*eps {
			t.Errorf("%s: %d steps at cost %v, want %d at %v; error %v", name, *m.Steps, m.Cost, steps, state.Cost(), *m.Error)
		}
	}
}

// With one node a block, a rule on nodes is its block form.
func TestNodesAndBlocksShareCostsAndCash(t *testing.T) {
	model := testchain.Must(blockmodel.New(blockmodel.Spec{Sizes: []int{1, 1, 1}, P: 0.1, Q: 0.01, Costs: []float64{7, 3, 2}, Cash: []float64{0.5, -0.1, -0.4}}))
	methods := testchain.Must(compare.Model(t.Context(), model, 1e-10, named("rr", "block-rr", "maxc", "block-maxc"))).Methods
	for pair := range slices.Chunk(methods, 2) {
		if pair[0].Cost != pair[1].Cost || pair[0].Cost == 0 || pair[0].Error != nil {
			t.Errorf("%s costs %v, and %s %v", pair[0].Name, pair[0].Cost, pair[1].Name, pair[1].Cost)
		}
	}
}

func TestSpreadSumsUpTheSeeds(t *testing.T) {
	run := func(seed uint64, repeats int) compare.Method {
		return testchain.Must(compare.Model(t.Context(), modelOf(50, 20, 10), 1e-6, compare.Settings{Methods: []string{"block-pc"}, Seed: seed, Repeats: repeats})).Methods[0]
	}
	costs := []float64{run(3, 1).Cost, run(4, 1).Cost, run(5, 1).Cost}
	slices.Sort(costs)
	if m := run(3, 3); m.Cost != costs[1] || m.Spread.Min != costs[0] || m.Spread.Max != costs[2] || m.Spread.Deviation == 0 {
		t.Errorf("median %v and %+v of %v", m.Cost, m.Spread, costs)
	}
}

func TestPowerIterationStallsOnAPeriodicModel(t *testing.T) {
	model := testchain.Must(blockmodel.New(blockmodel.Spec{Sizes: []int{5, 3}, Q: 0.1}))
	r := testchain.Must(compare.Model(t.Context(), model, 1e-10, named("optimal", "power")))
	if power := r.Methods[1]; power.Status != rlgl.Stalled || power.Ratio != 0 || *power.Steps > 1000 || r.Methods[0].Ratio != 1 {
		t.Errorf("power is %s after %d steps, with ratio %v", power.Status, *power.Steps, power.Ratio)
	}
}

func TestOnlyAProvedScheduleIsCalledOptimal(t *testing.T) {
	r := testchain.Must(compare.Model(t.Context(), modelOf(50, 30, 20, 10), 1e-10, compare.Settings{Methods: []string{"optimal"}, Search: mdp.Settings{Budget: 1000}}))
	if r.Methods[0].Name != "best-found" || r.Optimum.Proved || r.Optimum.LowerBound >= r.Optimum.Cost {
		t.Errorf("%s, %+v", r.Methods[0].Name, r.Optimum)
	}
}

func TestLargeModelSaysWhatIsLeftOut(t *testing.T) {
	sizes := make([]int, 13)
	for block := range sizes {
		sizes[block] = 1e9 + block*1e7
	}
	r := testchain.Must(compare.Model(t.Context(), modelOf(sizes...), 1e-5, compare.Settings{Search: mdp.Settings{Budget: 1}}))
	if len(r.Methods) != 1+len(blockmodel.RuleNames()) || len(r.Methods)+len(r.LeftOut) != len(compare.ModelMethods()) {
		t.Errorf("%d methods ran, and these did not: %v", len(r.Methods), r.LeftOut)
	}
}

func TestLongCurvesAreThinnedEvenly(t *testing.T) {
	model := testchain.Must(blockmodel.New(blockmodel.Spec{Sizes: []int{5, 3}, P: 0.5, Q: 0.001}))
	m := testchain.Must(compare.Model(t.Context(), model, 1e-14, named("power"))).Methods[0]
	if n := len(m.Curve); *m.Steps < 4000 || n < 500 || n > 1001 || *m.Curve[n-2].Steps != (n-2)**m.Curve[1].Steps {
		t.Errorf("%d points for %d steps", n, *m.Steps)
	}
}

func TestBadModelCalls(t *testing.T) {
	for _, name := range []string{"", "gmres", "table", "rr:2", "theta:0.5", "theta:nan"} {
		_, err := compare.Model(t.Context(), modelOf(5, 3), 1e-6, named(name))
		if _, ok := errors.AsType[*compare.MethodError](err); !ok {
			t.Errorf("%q gave %v", name, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"power", "rr"} {
		if _, err := compare.Model(ctx, modelOf(5, 3), 1e-6, named(name)); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled, %s gave %v", name, err)
		}
	}
	if _, err := compare.Model(t.Context(), nil, 1e-6, compare.Settings{}); err == nil {
		t.Error("no error without a model")
	}
}
