package travel

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/internal/exact"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

func costAtStart(model *blockmodel.Model, eps, ceiling float64) float64 {
	p := problem.New(model, eps)
	units := bound.NewUnits(p, ceiling)
	return units.CostAtStart(p, New(aiming.NewFrame(model), eps, units))
}

// A run that moves one block only, and stops at the eps that it has just reached, is where the bound is tightest.
// Any run's exact replay is the reference: no bound may exceed its cost.
func TestNoRunCostsLess(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			model := testmodel.DrawAwkward(t, rapid.IntRange(2, 6).Draw(t, "blocks"))
			schedule := testmodel.DrawSchedule(t, model)
			if rapid.Bool().Draw(t, "one block") {
				schedule = slices.Repeat(blockmodel.Schedule{blockmodel.Green(rapid.IntRange(0, model.Blocks()-1).Draw(t, "block"))}, len(schedule))
			}
			run := model.Replay(schedule, blockmodel.MinEps)
			if got := costAtStart(model, max(run.FinalCash, blockmodel.MinEps), 2*run.Cost+1); got > run.Cost*(1+1e-14) {
				t.Fatalf("%v: the bound is %v, and %v costs %v", model.Spec(), got, run.Schedule, run.Cost)
			}
		}
	})
}

// Of two blocks, the dear one can stay, and the other must near it for every decade, at the factor of
// section 4 of the paper. So the bound is the optimum, but for the steps that the slack at eps is worth.
func TestTwoBlocksAreNearlyTight(t *testing.T) {
	const eps = 1e-9
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{10, 500}, P: 0.1, Q: 0.001})
	step := model.Cost(blockmodel.Green(0))
	want := step * math.Ceil(math.Log(eps/blockmodel.Norm(model.Start()))/math.Log(0.1/(0.001*50+0.1)))
	if got := costAtStart(model, eps, want); got > want || got < want-5*step {
		t.Errorf("the bound is %v, and the optimum %v", got, want)
	}
}

// The premises of the margins, against rational arithmetic. A unit of cash in one block, and minus one in the
// dearest, has the positions h/π for the h that solves h(I − P) = cash and is 0 in the dearest.
func TestPositionsAreWithinRoundingAndReach(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := testmodel.DrawAwkward(t, rapid.IntRange(2, 6).Draw(t, "blocks"))
		frame, transition := aiming.NewFrame(model), problem.New(model, 1).Exact.Transition
		others, dearest := frame.Blocks[:model.Blocks()-1], frame.Blocks[model.Blocks()-1]
		equations, entering := exact.Identity(len(others)), exact.Zeros(1, len(others))
		for i, from := range others {
			entering[0][i] = transition[dearest][from]
			for j, to := range others {
				equations[i][j].Sub(equations[i][j], transition[from][to])
			}
		}
		visits := exact.Inverse(equations)
		masses := exact.Floats(exact.Product(entering, visits)[0]) // over that of the dearest
		reach := New(frame, 1, bound.NewUnits(problem.New(model, 1), 1)).reach
		for i, block := range others {
			cash := make([]float64, model.Blocks())
			cash[block], cash[dearest] = 1, -1
			for j, got := range frame.Positions(cash)[:len(others)] {
				want := exact.Float(visits[i][j]) / masses[j] * (1 + floats.Sum(masses))
				if math.Abs(got-want) > rounding/100*want || want > reach {
					t.Fatalf("rank %d stands at %v, want %v within a reach of %v", j, got, want, reach)
				}
			}
		}
	})
}
