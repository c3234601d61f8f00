package mdp

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/long"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
)

// knownCosts is a row of testdata/manyblocks.json. Separate prototypes found each schedule and
// replayed it in 60 digits: Cost is their best, and OtherCost their best from OtherCash.
type knownCosts struct {
	Model       blockmodel.Spec `json:"model"`
	Eps         float64         `json:"eps"`
	Cost        float64         `json:"cost"`
	RuleAlone   float64         `json:"rule_alone"`
	SimpleBound float64         `json:"simple_bound"`
	OtherCash   []float64       `json:"other_cash"`
	OtherCost   float64         `json:"other_cost"`
}

func forEachKnown(t *testing.T, test func(*testing.T, knownCosts, *blockmodel.Model)) {
	var rows []knownCosts
	data, err := os.ReadFile("testdata/manyblocks.json")
	if err := errors.Join(err, json.Unmarshal(data, &rows)); err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		t.Run(fmt.Sprint(row.Model.Sizes), func(t *testing.T) { test(t, row, testmodel.New(t, row.Model)) })
	}
}

func TestThePolicyAloneNearsTheKnownCosts(t *testing.T) {
	forEachKnown(t, func(t *testing.T, known knownCosts, model *blockmodel.Model) {
		policy, err := NewPolicy(model, known.Eps)
		if err != nil {
			t.Fatal(err)
		}
		if run := model.Trial(policy.Rule(), known.Eps); !run.Converged || run.Cost > 1.02*known.RuleAlone {
			t.Errorf("the policy costs %v, and the prototype's rule %v", run.Cost, known.RuleAlone)
		}
		if known.OtherCash == nil {
			return
		}
		run := testchain.Must(model.WithCash(known.OtherCash)).Trial(policy.Rule(), known.Eps)
		if !run.Converged || run.Cost > 1.05*known.OtherCost {
			t.Errorf("from other cash the policy costs %v, against %v", run.Cost, known.OtherCost)
		}
		if action, err := policy.Action(known.OtherCash); err != nil || action != run.Schedule[0] {
			t.Errorf("the action is %v, %v, and the run starts with %v", action, err, run.Schedule[0])
		}
	})
}

// A tenth of the default budget keeps this quick; bench/search runs the whole.
func TestSolveMeetsTheKnownCosts(t *testing.T) {
	long.Only(t)
	forEachKnown(t, func(t *testing.T, known knownCosts, model *blockmodel.Model) {
		s := testchain.Must(Solve(t.Context(), model, known.Eps, Settings{Budget: DefaultBudget / 10}))
		if s.Best.Cost > 1.01*known.Cost || s.LowerBound < 0.999*known.SimpleBound {
			t.Errorf("cost %v with bound %v, against %v and %v", s.Best.Cost, s.LowerBound, known.Cost, known.SimpleBound)
		}
	})
}

// No rule alone comes within 90% of this cost: it takes two levers.
func TestAContinuousPlanHalvesTheCostOfALinkMatrix(t *testing.T) {
	forEachKnown(t, func(t *testing.T, known knownCosts, model *blockmodel.Model) {
		if known.RuleAlone > 1.9*known.Cost {
			if s := testchain.Must(Solve(t.Context(), model, known.Eps, Settings{Budget: 5_000_000})); s.Best.Cost > known.Cost {
				t.Errorf("cost %v, against %v", s.Best.Cost, known.Cost)
			}
		}
	})
}

// Power iteration is the yardstick, and the last block needs all 64 bits of an action.
func TestSixtyFourBlocks(t *testing.T) {
	spec := blockmodel.Spec{P: 0.05, Q: 2e-4}
	for block := range blockmodel.MaxBlocks {
		spec.Sizes = append(spec.Sizes, int(4000*math.Pow(0.95, float64(block))))
	}
	s := testchain.Must(Solve(t.Context(), testmodel.New(t, spec), 1e-8, Settings{Budget: 1_000_000}))
	if !s.Best.Converged || s.Best.Cost > s.Power.Cost/2 || s.LowerBound <= 0 || !slices.Contains(s.Best.Schedule, blockmodel.Green(63)) {
		t.Errorf("cost %v with bound %v, against power iteration's %v", s.Best.Cost, s.LowerBound, s.Power.Cost)
	}
}

func TestThePolicyRefusesCashThatIsNone(t *testing.T) {
	policy := testchain.Must(NewPolicy(testmodel.Paper(t), 1e-6))
	for want, cash := range map[string][]float64{"2 entries for 3 blocks": {1, -1}, "sums to 0.3": {0.1, 0.1, 0.1}, "sums to NaN": {math.NaN(), 0, 0}} {
		_, err := policy.Action(cash)
		testmodel.WantError(t, err, want)
		_, err = policy.Positions(cash)
		testmodel.WantError(t, err, want)
	}
	if action, err := policy.Action([]float64{1e-7, -1e-7, 0}); action != 0 || err != nil {
		t.Errorf("within eps the action is %v, %v", action, err)
	}
}

// The cash hardly falls in the first hundreds of thousands of steps, which must not be taken for a run that will never end.
// Cost goes as 1/q where steps are so small, and the prototypes' best for q = 2e-5 is 193,725,310.
func TestAMillionSteps(t *testing.T) {
	long.Only(t)
	const slower = 1000
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{8000, 4000, 2000, 1000, 500}, P: 0.01, Q: 2e-5 / slower})
	if s := testchain.Must(Solve(t.Context(), model, 1e-10, Settings{Budget: 1})); len(s.Best.Schedule) < 1e6 || s.Best.Cost > slower*193725310 {
		t.Errorf("%d steps cost %v", len(s.Best.Schedule), s.Best.Cost)
	}
}
