package mdp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/long"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
)

// reference is a row of testdata/optima.json. A separate prototype found each
// schedule, replayed it in rational arithmetic, and proved it by its own search.
type reference struct {
	Sizes  string  `json:"sizes"`
	P      float64 `json:"p,string"`
	Q      float64 `json:"q,string"`
	Eps    float64 `json:"eps,string"`
	Cost   float64 `json:"cost"`
	Proved bool    `json:"proved"`
	Power  float64 `json:"power_iteration_cost"`
}

func (r reference) name() string { return fmt.Sprint(r.Sizes, " ", r.Eps) }

func (r reference) solve(t *testing.T, settings Settings) *Solution {
	t.Helper()
	spec := blockmodel.Spec{P: r.P, Q: r.Q}
	if err := json.Unmarshal([]byte("["+r.Sizes+"]"), &spec.Sizes); err != nil {
		t.Fatal(err)
	}
	s, err := Solve(t.Context(), testmodel.New(t, spec), r.Eps, settings)
	if err != nil {
		t.Fatal(err)
	}
	if replayed := s.Model.Replay(s.Best.Schedule, r.Eps); !replayed.Converged || replayed.Cost != s.Best.Cost || s.LowerBound > s.Best.Cost {
		t.Errorf("cost %v and bound %v, but the schedule replays to %v", s.Best.Cost, s.LowerBound, replayed.Cost)
	}
	if r.Power != 0 && math.Abs(s.Power.Cost-r.Power) > 1e-9*r.Power {
		t.Errorf("power iteration costs %v, want %v", s.Power.Cost, r.Power)
	}
	return s
}

func references(t *testing.T) (rows []reference) {
	long.Only(t)
	data, err := os.ReadFile("testdata/optima.json")
	if err := errors.Join(err, json.Unmarshal(data, &rows)); err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestReferenceOptima(t *testing.T) {
	for _, r := range references(t) {
		t.Run(r.name(), func(t *testing.T) {
			if r.Proved {
				if s := r.solve(t, Settings{}); s.Best.Cost != r.Cost || !s.Optimal() {
					t.Errorf("cost %v with bound %v, want %v proved", s.Best.Cost, s.LowerBound, r.Cost)
				}
			} else if s := r.solve(t, Settings{Budget: DefaultBudget / 10}); s.Best.Cost > r.Cost || s.Best.Cost > 1.02*s.LowerBound {
				t.Errorf("cost %v with bound %v, want at most %v and within 2%%", s.Best.Cost, s.LowerBound, r.Cost)
			}
		})
	}
}

// The costs are the least known to separate prototypes and to earlier releases, at ten times this budget.
// Luck counts for much where steps are so coarse, so bench/search runs the whole budget, on several seeds.
func TestSmallModelsNearTheBestKnown(t *testing.T) {
	long.Only(t)
	for _, r := range []reference{
		{Sizes: "50,30,20,10", P: 0.1, Q: 0.01, Eps: 1e-10, Cost: 4324, Power: 33040},
		{Sizes: "400,150,60,25", P: 0.1, Q: 0.005, Eps: 1e-10, Cost: 362175},
		{Sizes: "60,40,25,15,8", P: 0.1, Q: 0.01, Eps: 1e-10, Cost: 6493.15, Power: 51543.1},
		{Sizes: "80,60,45,30,20,15,10,5", P: 0.2, Q: 0.01, Eps: 1e-8, Cost: 41477.5, Power: 264040},
	} {
		if s := r.solve(t, Settings{Budget: DefaultBudget / 10, NoTable: true}); s.Best.Cost > 1.05*r.Cost || s.LowerBound <= 0 || s.Table != nil {
			t.Errorf("%s: cost %v with bound %v, against %v", r.name(), s.Best.Cost, s.LowerBound, r.Cost)
		}
	}
}

// 3863 is the optimum that a separate prototype proved.
func TestThreeBlocksWithoutATable(t *testing.T) {
	long.Only(t)
	r := reference{Sizes: "50,20,10", P: 0.1, Q: 0.01, Eps: 1e-10, Cost: 3863, Power: 22712}
	if s := r.solve(t, Settings{Budget: DefaultBudget / 10, NoTable: true}); s.Best.Cost > 1.02*r.Cost || s.LowerBound <= 0 || s.Table != nil {
		t.Errorf("cost %v with bound %v, against %v", s.Best.Cost, s.LowerBound, r.Cost)
	}
}

// Both the cost and the lower figure are a separate prototype's. A bound that
// rounds each step up to a row is 86% short here.
func TestSmallStepsGetANearProof(t *testing.T) {
	r := reference{Sizes: "10000,1000,100", P: 0.01, Q: 1e-5, Eps: 1e-12}
	s := r.solve(t, Settings{Z1Points: 2000, Gap: 0.005})
	if s.Best.Cost < 21405460 || s.LowerBound > 21412344 || s.LowerBound < 0.995*s.Best.Cost || s.CutShort || s.States > DefaultBudget/10 {
		t.Errorf("cost %v with bound %v after %d states, cut short: %v", s.Best.Cost, s.LowerBound, s.States, s.CutShort)
	}
}

// 4304 is the cheapest schedule known, and a separate prototype's bound on 30 times the cells was 80% of it.
func TestFourBlocksGetAUsefulBound(t *testing.T) {
	s := reference{Sizes: "50,30,20,10", P: 0.1, Q: 0.01, Eps: 1e-10}.solve(t, Settings{Budget: DefaultBudget / 30})
	if s.LowerBound < 0.62*4304 || s.LowerBound > 4304 || !s.CutShort {
		t.Errorf("cost %v with bound %v, cut short: %v", s.Best.Cost, s.LowerBound, s.CutShort)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	for _, r := range []reference{{Sizes: "3000,2000,150", P: 0.05, Q: 0.0002, Eps: 1e-6}, {Sizes: "9,30,20,10", P: 0.1, Q: 0.02, Eps: 1e-8}, {Sizes: "900,300,2000,100,500", P: 0.1, Q: 0.001, Eps: 1e-8}} {
		settings := Settings{Z1Points: 2000, Z2Points: 161, Budget: 2_500_000, Workers: 1}
		alone := r.solve(t, settings)
		settings.Workers = 3
		together := r.solve(t, settings)
		alone.TableTime, together.TableTime = 0, 0
		if alone.Optimal() || !reflect.DeepEqual(alone, together) {
			t.Errorf("%s: one worker gives %v in %d states, and three %v in %d", r.name(), alone.Best.Cost, alone.States, together.Best.Cost, together.States)
		}
	}
}

// By section 4 of the paper, the small block alone shrinks the cash by p/(qK+p) a step.
func TestTwoBlocksMatchTheClosedForm(t *testing.T) {
	s := reference{Sizes: "10,50", P: 0.1, Q: 0.01, Eps: 1e-14}.solve(t, Settings{})
	steps := math.Ceil(math.Log(s.Eps/blockmodel.Norm(s.Model.Start())) / math.Log(0.1/(0.01*5+0.1)))
	if want := slices.Repeat(blockmodel.Schedule{blockmodel.Green(0)}, int(steps)); !s.Optimal() || !slices.Equal(s.Best.Schedule, want) {
		t.Errorf("got %v, want %v proved", s.Best.Schedule, want)
	}
}

func TestAnEarlyEndKeepsTheBestSoFar(t *testing.T) {
	r := reference{Sizes: "60,40,25,15,8", P: 0.1, Q: 0.01, Eps: 1e-10}
	limited := r.solve(t, Settings{TimeLimit: time.Millisecond})
	ctx, cancel := context.WithCancel(t.Context())
	interrupted, err := Solve(ctx, limited.Model, r.Eps, Settings{Progress: func(string, float64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	const bestOneStepRule = 42281.2 // from a separate prototype
	for _, s := range []*Solution{limited, interrupted} {
		if !s.Best.Converged || s.Optimal() || s.Best.Cost > bestOneStepRule {
			t.Errorf("cost %v with bound %v", s.Best.Cost, s.LowerBound)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, settings := range map[string]Settings{
		"z1 points is 1": {Z1Points: 1}, "z2 points is -4": {Z2Points: -4}, "must not be negative": {Workers: -1},
		"the gap is 2": {Gap: 2},
		"memory limit": {Z1Points: math.MaxInt, Z2Points: math.MaxInt},
	} {
		_, err := Solve(t.Context(), testmodel.Paper(t), 1e-6, settings)
		testmodel.WantError(t, err, want)
	}
	for _, sizes := range [][]int{{5, 3}, {9, 7, 5, 3, 2}} {
		_, err := Solve(t.Context(), testmodel.New(t, blockmodel.Spec{Sizes: sizes, P: 1, Q: 1e-9}), 1e-14, Settings{})
		testmodel.WantError(t, err, "mixes too slowly")
	}
}
