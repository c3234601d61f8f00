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
	// A dear move before the cash has fallen by a fifth still belongs to the approach, even after a few cheap ones.
	const approachDecades = 0.1
	levels := problem.New(model, 0).Levels()
	var norms, leading, sorted [blockmodel.MaxBlocks]float64
	// For each level from 1: the stretch that the run is on, and the deepest so far.
	current, deepest := make([]Turnpike, max(1, model.Blocks()-1)), make([]Turnpike, max(1, model.Blocks()-1))
	for level := range current {
		current[level].Blocks = blockmodel.Green(levels.Order[:level]...)
	}
	heights := make([]float64, len(run.Cash))
	for step, cash := range run.Cash {
		levels.Norms(cash, norms[:], leading[:], sorted[:])
		norm := blockmodel.Norm(cash)
		heights[step] = math.Log10(norm)
		for level := 1; level < len(current); level++ {
			on := &current[level]
			if !(norms[level] < mostLeft*norm) {
				on.Joins = step + 1
				continue
			}
			if step > on.Joins && run.Schedule[step-1]&^on.Blocks != 0 && heights[on.Joins]-heights[step-1] < approachDecades {
				on.Joins = step
			}
			on.Leaves, on.Decades = step, heights[on.Joins]-heights[step]
			if on.Decades >= leastStretchDecades && step-on.Joins >= leastStretchSteps && on.Decades > deepest[level].Decades {
				deepest[level] = *on
			}
		}
	}
	var best *Turnpike
	for _, t := range deepest {
		// A wider set of blocks must go clearly deeper than a narrower one.
		if t.Decades > 0 && (best == nil || t.Decades > best.Decades+leastStretchDecades) {
			best = &t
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
