package mdp

import (
	"cmp"
	"math"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Turnpike is the stretch of a run on which the cheapest blocks do nearly all
// the work: the cash is so aimed that moving them alone would cancel most of it,
// and the dearer blocks move only to keep that aim.
type Turnpike struct {
	// Joins and Leaves count the steps taken before the stretch, and by its end.
	Joins  int `json:"joins"`
	Leaves int `json:"leaves"`
	// Blocks are those cheapest blocks.
	Blocks blockmodel.Action `json:"blocks"`
	// Mix counts the actions of the stretch, the commonest first.
	Mix []ActionCount `json:"mix"`
	// Decades is how far the cash falls on it.
	Decades       float64 `json:"decades"`
	CostPerDecade float64 `json:"cost_per_decade"`
}

// ActionCount says how many steps take an action.
type ActionCount struct {
	Action blockmodel.Action `json:"action"`
	Steps  int               `json:"steps"`
}

// Less than this is a passing phase, which almost any run has.
const leastStretchDecades, leastStretchSteps = 2, 4

// FindTurnpike returns the turnpike of a run of model, or nil if it has none. It is
// the deepest stretch, of at least two decades and four steps, on which some of the cheapest
// blocks, with two or more others left out, could cancel three quarters of the cash.
func FindTurnpike(model *blockmodel.Model, run blockmodel.Run) *Turnpike {
	const mostLeft = 0.25
	if model.Blocks() > MaxBlocks {
		return nil
	}
	levels := problem.New(model, 0).Levels()
	var norms, leading, sorted [blockmodel.MaxBlocks]float64
	var best *Turnpike
	for level := 1; level <= model.Blocks()-2; level++ {
		joins, blocks := 0, blockmodel.Green(levels.Order[:level]...)
		for step, cash := range run.Cash {
			levels.Norms(cash, norms[:], leading[:], sorted[:])
			if !(norms[level] < mostLeft*blockmodel.Norm(cash)) {
				joins = step + 1
				continue
			}
			if step == joins+1 && run.Schedule[joins]&^blocks != 0 {
				joins = step // still on the approach
			}
			decades := math.Log10(blockmodel.Norm(run.Cash[joins]) / blockmodel.Norm(cash))
			// A wider set of blocks must go clearly deeper than a narrower one.
			if decades >= leastStretchDecades && step-joins >= leastStretchSteps &&
				(best == nil || (decades > best.Decades && blocks == best.Blocks) || decades > best.Decades+leastStretchDecades) {
				best = &Turnpike{Joins: joins, Leaves: step, Blocks: blocks, Decades: decades}
			}
		}
	}
	if best != nil {
		stretch := run.Schedule[best.Joins:best.Leaves]
		best.Mix, best.CostPerDecade = countActions(stretch), model.Cost(stretch...)/best.Decades
	}
	return best
}

func countActions(schedule blockmodel.Schedule) (mix []ActionCount) {
	counts := map[blockmodel.Action]int{}
	for _, action := range schedule {
		counts[action]++
	}
	for action, steps := range counts {
		mix = append(mix, ActionCount{action, steps})
	}
	slices.SortFunc(mix, func(a, b ActionCount) int {
		return cmp.Or(cmp.Compare(b.Steps, a.Steps), cmp.Compare(a.Action, b.Action))
	})
	return mix
}
