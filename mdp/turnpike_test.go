package mdp

import (
	"testing"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
)

// The known optimum takes 2×10, {1,2} and 1×8, and then only blocks 2 and 3.
func TestTurnpike(t *testing.T) {
	model := testmodel.Paper(t)
	schedule, _ := model.ParseSchedule(testmodel.PaperOptimum)
	got := FindTurnpike(model, model.Replay(schedule, 1e-14))
	if got == nil || got.Joins != 19 || got.Leaves < 70 || got.Blocks != blockmodel.Green(2) || got.Mix[0].Action != got.Blocks || got.CostPerDecade > 128.65 {
		t.Errorf("got %+v", got)
	}
	for _, name := range []string{"power", "block-maxc"} {
		if rule, _ := model.Rule(name, 0); FindTurnpike(model, model.Follow(rule, 1e-14)) != nil {
			t.Errorf("%s has a turnpike", name)
		}
	}
}

// By the positions, block 1 must first fall to block 2. One cheap step before that does not start the turnpike.
func TestTheTurnpikeBeginsAfterTheAim(t *testing.T) {
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{2000, 1000, 500, 250, 125}, P: 0.05, Q: 1e-4})
	policy, err := NewPolicy(model, 1e-10)
	if err != nil {
		t.Fatal(err)
	}
	first, aim := true, policy.Rule()
	run := model.Follow(func(cash []float64) blockmodel.Action {
		if first {
			first = false
			return blockmodel.Green(4)
		}
		return aim(cash)
	}, 1e-10)
	got := FindTurnpike(model, run)
	if got == nil || model.Cost(run.Schedule[:got.Joins]...) < run.Cost/2 {
		t.Errorf("got %+v of a run that costs %v", got, run.Cost)
	}
}
