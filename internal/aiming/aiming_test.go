package aiming

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
)

func drawModel(t *rapid.T) *blockmodel.Model {
	return testmodel.DrawAwkward(t, rapid.IntRange(2, 7).Draw(t, "blocks"))
}

// From the usual start each block has still to move minus its share of the nodes, and with
// one p and q the stationary distribution is in proportion to degree.
func TestPositionsOfTheUsualStart(t *testing.T) {
	sizes, degrees := []float64{20, 50, 10}, []float64{2.6, 5.3, 1.7}
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{20, 50, 10}, P: 0.1, Q: 0.01})
	f := NewFrame(model)
	meanDegree := floats.Dot(sizes, degrees) / floats.Sum(sizes)
	for block, got := range f.ByBlock(f.Positions(model.Start())) {
		if want := meanDegree/degrees[1] - meanDegree/degrees[block]; math.Abs(got-want) > 1e-13 {
			t.Errorf("block %d stands at %v, want %v", block+1, got, want)
		}
	}
}

// The model's exact replay of the same moves is the reference.
func TestASimulationAgreesWithTheCash(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := drawModel(t)
		f := NewFrame(model)
		var plan Plan
		var schedule blockmodel.Schedule
		for range rapid.IntRange(1, 6).Draw(t, "moves") {
			move := Move{rapid.IntRange(0, model.Blocks()-1).Draw(t, "rank"), rapid.IntRange(1, 9).Draw(t, "steps")}
			plan.Opening = append(plan.Opening, move)
			schedule = append(schedule, slices.Repeat(blockmodel.Schedule{blockmodel.Green(f.Blocks[move.Rank])}, move.Steps)...)
		}
		want, run := model.Replay(schedule, 0), f.NewRun(0)
		run.open(f.Positions(model.Start()), plan)
		// Tiny links magnify the rounding of positions by up to 1e10.
		if got := f.Cash(run.positions); floats.Distance(got, want.Cash[len(want.Cash)-1], 1) > 1e-5*blockmodel.Norm(model.Start()) {
			t.Fatalf("the simulation leaves %v, and the replay %v", got, want.Cash[len(want.Cash)-1])
		}
	})
}

// The rule block-sign always converges, so the policy must wherever that is quick.
func TestThePolicyEndsAndKeepsItsWord(t *testing.T) {
	const eps, quick = 1e-9, 20_000
	rapid.Check(t, func(t *rapid.T) {
		model := drawModel(t)
		safe, _ := model.Rule("block-sign", 0)
		steps := 0
		if !model.Trial(func(cash []float64) blockmodel.Action {
			if steps++; steps > quick {
				return 0
			}
			return safe(cash)
		}, eps).Converged {
			t.Skip("the model mixes slowly")
		}
		p := Policy{NewFrame(model), eps}
		rule, promised, _ := p.Decide(model.Start())
		run := model.Trial(p.Follow(nil), eps)
		// Rounding can cost a last round of steps.
		if !run.Converged || run.Cost > promised+model.Cost(model.All()) {
			t.Fatalf("%v: the run costs %v and leaves %v, and %v was promised", model.Spec(), run.Cost, run.FinalCash, promised)
		}
		if first, _ := p.Step(model.Start(), rule); len(run.Schedule) > 0 && run.Schedule[0] != blockmodel.Green(first) {
			t.Fatalf("the run starts with %v, and the decision with %v", run.Schedule[0], first)
		}
	})
}

func TestTheFollowerNoticesOtherCash(t *testing.T) {
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{5000, 2000, 800, 300}, P: 0.02, Q: 1e-4})
	p, other := Policy{NewFrame(model), 1e-10}, []float64{0, 0, 0.01, -0.01}
	follow := p.Follow(nil)
	before, want := follow(model.Start()), p.Follow(nil)(other)
	if got := follow(other); got != want || got == before {
		t.Errorf("after %v it takes %v, want %v", before, got, want)
	}
}

// Section 4 of the paper: the small one of two blocks alone shrinks the cash by p/(qK+p) a step.
func TestThePaceOfOneBlock(t *testing.T) {
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{5000, 1000}, P: 0.1, Q: 1e-4})
	want := 1 / math.Log((1e-4*5+0.1)/0.1)
	if got := NewFrame(model).Pace(Cheapest(1), true); math.Abs(got.Steps/want-1) > 0.02 || math.Abs(got.Cost/got.Steps/model.Cost(blockmodel.Green(1))-1) > 1e-12 {
		t.Errorf("got %+v, want %v steps", got, want)
	}
}

// Block 2 can fall to block 1, which then never moves. Its one step would cost more than the whole run
// should: some 4 weights of block 2 to get there, a step of it a decade, and a weight of block 3 for each factor of e.
func TestTheDearestBlockStaysWhereItCan(t *testing.T) {
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{2000, 100, 50}, P: 0.5, Q: 0.002})
	f := NewFrame(model)
	want := 5*f.Weight[1] + 13*f.Cost[1] + 30*f.Weight[0]
	if _, got, _ := (Policy{f, 1e-14}).Decide(f.Cash([]float64{-30, 10, 0})); got > want {
		t.Errorf("the best rule costs %v, want at most %v", got, want)
	}
}

// Each block is 1e15 times less likely than the last.
func TestBarriersPastFloat64HaveNoFrame(t *testing.T) {
	const blocks = 30
	spec := blockmodel.Spec{Sizes: slices.Repeat([]int{1}, blocks), Links: square(blocks)}
	for block := range blocks - 1 {
		spec.Links[block][block], spec.Links[block][block+1], spec.Links[block+1][block] = 1, 1e-15, 1
	}
	if NewFrame(testmodel.New(t, spec)) != nil {
		t.Error("it has a frame")
	}
}
