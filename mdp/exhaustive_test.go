package mdp

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/internal/testkit/long"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/bound/cones"
	"github.com/greenlight/greenlight/mdp/internal/bound/grid"
	"github.com/greenlight/greenlight/mdp/internal/bound/rate"
	"github.com/greenlight/greenlight/mdp/internal/bound/travel"
	"github.com/greenlight/greenlight/mdp/internal/idastar"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

func sameButForRounding(a, b float64) bool { return math.Abs(a-b) <= 1e-13*b }

func TestSolveEqualsExhaustiveSearch(t *testing.T) {
	for blocks := 2; blocks <= 4; blocks++ {
		t.Run(fmt.Sprint(blocks, " blocks"), rapid.MakeCheck(func(t *rapid.T) {
			model, eps, want := drawCase(t, blocks)
			s, err := Solve(t.Context(), model, eps, Settings{Z1Points: 300, Z2Points: 41, NoTable: rapid.Bool().Draw(t, "no table")})
			if err != nil {
				t.Fatal(err)
			}
			if !sameButForRounding(s.Best.Cost, want.Cost) || !s.Optimal() || s.CutShort {
				t.Fatalf("%v at eps %v: cost %v with bound %v, want %v", model, eps, s.Best.Cost, s.LowerBound, want.Cost)
			}
		}))
	}
}

// searchFrom returns a search that knows of some schedule of the given cost.
func searchFrom(model *blockmodel.Model, eps, cost float64) *search.State {
	s := search.New(problem.New(model, eps), search.Limits{Budget: DefaultBudget, Workers: 2})
	s.Best = blockmodel.Run{Cost: cost, Converged: true}
	return s
}

// boundsOf returns each kind of bound that the model has. Cones of four blocks are dear, so few cases get them.
func boundsOf(t *rapid.T, s *search.State, units bound.Units) []bound.Admissible {
	bounds := []bound.Admissible{rate.New(s.Problem, units)}
	byTravel := travel.New(aiming.NewFrame(s.Model), s.Eps, units)
	bounds = append(bounds, startOnly{units.CostAtStart(s.Problem, byTravel), s.Model.Start(), units})
	if s.Blocks == 3 {
		byGrid, err := grid.New(t.Context(), s.Problem, units, rapid.IntRange(3, 2000).Draw(t, "rows"), 4*rapid.IntRange(1, 100).Draw(t, "quarter"), 2)
		if err != nil {
			t.Fatal(err)
		}
		bounds = append(bounds, byGrid)
	}
	oneIn := 1
	if !long.Enabled {
		oneIn = []int{3: 3, 4: 12}[s.Blocks]
	}
	if rapid.Uint64().Draw(t, "cones")%uint64(oneIn) != uint64(oneIn-1) {
		return bounds
	}
	cells := cones.New(s)
	for range rapid.IntRange(1, 2).Draw(t, "rounds") {
		cells.Raise(t.Context(), s.Best.Cost, 2)
	}
	if cells.Ready() {
		bounds = append(bounds, cells.In(units), startOnly{cells.Cost(), s.Model.Start(), units})
	}
	return bounds
}

// startOnly lets a bound on whole schedules be checked like the others.
type startOnly struct {
	cost  float64
	start []float64
	bound.Units
}

func (b startOnly) At(cash []float64, _ float64) int64 {
	if slices.Equal(cash, b.start) {
		return b.AtLeast(b.cost)
	}
	return 0
}

func checkAlong(t *rapid.T, model *blockmodel.Model, run blockmodel.Run, units bound.Units, b bound.Admissible) {
	spent := model.CumulativeCosts(run.Schedule)
	for step, cash := range run.Cash {
		if got, rest := units.Cost(b.At(cash, blockmodel.Norm(cash))), run.Cost-spent[step]; got > rest+1e-14*run.Cost {
			t.Fatalf("after step %d %T is %v, and the rest costs %v", step, b, got, rest)
		}
	}
}

// Solve caps its bound at its cost, so the bounds are tested by themselves. Then
// the proof starts from a dearer schedule, and has to find the optimum on its own.
func TestBoundsAndProofAgainstExhaustiveSearch(t *testing.T) {
	for blocks := 3; blocks <= 4; blocks++ {
		t.Run(fmt.Sprint(blocks, " blocks"), rapid.MakeCheck(func(t *rapid.T) {
			model, eps, want := drawCase(t, blocks)
			ceiling := want.Cost * rapid.SampledFrom([]float64{1 + 1e-11, 1.001, 2}).Draw(t, "ceiling")
			units := bound.NewUnits(problem.New(model, eps), ceiling)
			for _, b := range boundsOf(t, searchFrom(model, eps, ceiling), units) {
				checkAlong(t, model, want, units, b)
				s := searchFrom(model, eps, ceiling)
				idastar.Prove(t.Context(), s, units, b, DefaultBudget)
				if !sameButForRounding(s.Best.Cost, want.Cost) || !s.Proved() {
					t.Fatalf("with %T, the proof ends at %v with bound %v, want %v", b, s.Best.Cost, s.LowerBound, want.Cost)
				}
			}
		}))
	}
}

// Exhaustive search reaches only a few steps. Deeper down, no bound may exceed
// what the rest of a good schedule costs.
func TestBoundsHoldAlongLongSchedules(t *testing.T) {
	for blocks := 3; blocks <= 4; blocks++ {
		t.Run(fmt.Sprint(blocks, " blocks"), rapid.MakeCheck(func(t *rapid.T) {
			model := testmodel.Draw(t, blocks)
			found, err := Solve(t.Context(), model, 1e-12, Settings{NoTable: true, Budget: 50_000})
			if err != nil {
				t.Fatal(err)
			}
			if len(found.Best.Schedule) == 0 || blockmodel.CheckEps(found.Best.FinalCash) != nil {
				t.Skip("nothing to bound")
			}
			s := searchFrom(model, found.Best.FinalCash, 1.001*found.Best.Cost)
			units := bound.NewUnits(s.Problem, s.Best.Cost)
			for _, b := range boundsOf(t, s, units) {
				checkAlong(t, model, found.Best, units, b)
			}
		}))
	}
}

// The theorem of section 5.2 of the paper.
func TestValueIsEvenInTheCash(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model, eps, want := drawCase(t, 3)
		cash := model.Spec().Cash
		if cash == nil {
			t.Skip("the model's own start has no exact opposite in floats")
		}
		opposite, err := model.WithCash([]float64{-cash[0], -cash[1], -cash[2]})
		if err != nil {
			t.Fatal(err)
		}
		s, err := Solve(t.Context(), opposite, eps, Settings{Z1Points: 300, Z2Points: 41})
		if err != nil {
			t.Fatal(err)
		}
		if !sameButForRounding(s.Best.Cost, want.Cost) {
			t.Fatalf("V(-c) is %v and V(c) %v", s.Best.Cost, want.Cost)
		}
	})
}

// The cash of IDA* may be off by a part in 1e13, so cash that seems so much over eps may be under it.
func TestCashWithinRoundingOfEpsCostsNothing(t *testing.T) {
	model := testmodel.Paper(t)
	cash := []float64{0.5e-6, -0.3e-6, -0.2e-6}
	s := searchFrom(model, 1e-6*(1-1e-13), 5000)
	units := bound.NewUnits(s.Problem, s.Best.Cost)
	byGrid, err := grid.New(t.Context(), s.Problem, units, 100, 100, 2)
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range []bound.Admissible{byGrid, rate.New(s.Problem, units)} {
		if charged := b.At(cash, blockmodel.Norm(cash)); charged != 0 {
			t.Errorf("%T charges %d units", b, charged)
		}
	}
}
