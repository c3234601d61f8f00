package continuous

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greenlight/greenlight/internal/aiming"
)

// candidate is a plan of whole steps, with its simulated cost. Its opening lists
// every block in every sweep, most with no steps.
type candidate struct {
	aiming.Plan
	cost float64
	// efforts are those of the relaxation that it came from, before any split.
	efforts []float64
	lever   int
}

// A rounded plan that starts so many times dearer than a known schedule has lost its aim.
const hopeless = 20

// costOf is Run.Simulate or Run.Estimate.
type costOf func(positions []float64, plan aiming.Plan, ceiling float64) float64

// anneal changes the opening by simulated annealing, for so much of the run's work.
func (t task) anneal(ctx context.Context, c candidate, run *aiming.Run, cost costOf, work int64, random *rand.Rand) candidate {
	// The temperature falls to zero from about this share of the cost. That is the worth of a dear step or less.
	const firstTemperature = 0.002
	end := run.Work + work
	current, trial := c.Plan, c.Plan
	current.Opening, trial.Opening = slices.Clone(c.Opening), slices.Clone(c.Opening)
	currentCost := cost(t.start, current, hopeless*t.scale)
	c.Opening, c.cost = slices.Clone(c.Opening), currentCost
	for run.Work < end && !math.IsInf(currentCost, 1) && ctx.Err() == nil {
		copy(trial.Opening, current.Opening)
		for range 1 + random.IntN(2) {
			mutate(trial.Opening, len(t.start), random)
		}
		temperature := firstTemperature * float64(end-run.Work) / float64(work)
		bar := currentCost * (1 + temperature*random.ExpFloat64())
		if trialCost := cost(t.start, trial, bar); trialCost <= bar {
			current, trial, currentCost = trial, current, trialCost
		}
		if currentCost < c.cost {
			copy(c.Opening, current.Opening)
			c.cost = currentCost
		}
	}
	c.cost = run.Simulate(t.start, c.Plan, hopeless*t.scale)
	return c
}

// mutate adds steps to a move, takes some away, or shifts some to a sweep nearby.
// A shift changes only the pull under which they are taken, and so aims more finely than a step.
func mutate(moves []aiming.Move, blocks int, random *rand.Rand) {
	const draws = 5 // most moves are empty, and should be drawn less often
	k := random.IntN(len(moves))
	for draw := 1; draw < draws && moves[k].Steps == 0; draw++ {
		k = random.IntN(len(moves))
	}
	steps := int(math.Pow(2+float64(moves[k].Steps)/4, random.Float64()))
	switch kind := random.IntN(4); kind {
	case 0:
		moves[k].Steps += steps
	default:
		steps = min(steps, moves[k].Steps)
		moves[k].Steps -= steps
		sweeps := []int{-2, -1, 1, 2}[random.IntN(4)]
		if to := k + sweeps*blocks; kind > 1 && to >= 0 && to < len(moves) {
			moves[to].Steps += steps
		}
	}
}
