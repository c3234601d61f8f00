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
