package beam

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// Evolution is the anytime search for any number of blocks. It fits the guide by
// evolution: beams with varied tunings run side by side, the tunings of the
// cheapest schedules are varied again, and the beams widen as the work goes on.
// Some beams keep a start of the best schedule and seek a better end for it.
type Evolution struct {
	*search.State
	breeder  breeder
	values   Values
	learning int64
	levels   problem.Levels
	actions  []blockmodel.Action
	// The best tunings of whole runs, and those that found a better end, cheapest first.
	starters, finishers []tuning
	spent               int64
}

// NewEvolution takes values, which guide it once they are ready, or nil. Over its first
// states, as many as learning says, it tries many narrow beams.
func NewEvolution(s *search.State, values Values, learning int64) *Evolution {
	random := rand.New(rand.NewPCG(s.Seed, 0))
	return &Evolution{State: s, values: values, learning: learning, levels: s.Levels(), actions: promisingActions(s.Problem),
		breeder: breeder{Rand: random, levels: s.Blocks - 1}}
}

const (
	// The beams of a generation are drawn before any runs, so the number of workers changes nothing.
	generationSize = 6
	eliteSize      = 6
)

// Explore runs generations of beams within a budget.
func (e *Evolution) Explore(ctx context.Context, budget int64) {
	// Many narrow beams learn the tuning; then few wide ones find the lucky hits.
	// A beam gets such a share of all that has been spent, within limits of time and memory.
	const narrowShare, wideShare, minEffort, maxEffort = 60, 20, 200_000, 200_000_000
	e.breeder.guided = e.values != nil && e.values.Ready()
	for end := e.States + budget; e.States < end && Suits(e.State) && !e.Done() && ctx.Err() == nil; {
		effort, freshShare := e.spent/narrowShare, 0.6
		if e.spent > e.learning {
			effort, freshShare = e.spent/wideShare, 0.3
		}
		before := e.States
		e.generation(ctx, min(max(effort, minEffort), maxEffort, (end-e.States)/(generationSize+2)+1), freshShare)
		e.spent += e.States - before
	}
}

// attemptedBeam is a beam with its tuning and its outcome.
type attemptedBeam struct {
	tuning
	beam   beam
	run    blockmodel.Run
	states int64
}

func (e *Evolution) generation(ctx context.Context, effort int64, freshShare float64) {
	attempts := make([]attemptedBeam, generationSize)
	var group errgroup.Group
	group.SetLimit(e.Workers)
	for i := range attempts {
		a := &attempts[i]
		a.tuning, a.beam = e.propose(effort, freshShare)
		group.Go(func() error {
			a.run, a.states = a.beam.run(ctx)
			a.beam = beam{prefix: a.beam.prefix} // frees its buckets
			return nil
		})
	}
	_ = group.Wait() // no beam fails
	toBeat := e.Best.Cost
	for _, a := range attempts {
		e.Spend(a.states + search.ReplayStates)
		e.Offer(a.run)
		a.cost = a.run.Cost
		if a.run.Converged && a.beam.prefix == nil {
			e.starters = withElite(e.starters, a.tuning)
		} else if a.run.Converged && a.cost < toBeat {
			e.finishers = withElite(e.finishers, a.tuning)
		}
	}
}

func withElite(elite []tuning, t tuning) []tuning {
	elite = append(elite, t)
	slices.SortStableFunc(elite, func(a, b tuning) int { return cmp.Compare(a.cost, b.cost) })
	return elite[:min(len(elite), eliteSize)]
}

func (e *Evolution) propose(effort int64, freshShare float64) (tuning, beam) {
	// A near miss still says which tunings are good. The widest beam takes about 100 MB.
	const nearMiss, restartShare, maxWidth = 1.25, 0.6, 20_000
	b := beam{Problem: e.Problem, actions: e.actions, ceiling: nearMiss * e.Best.Cost, steps: len(e.Best.Schedule)}
	parents, left := e.starters, 1.0
	if e.spent > 0 && e.breeder.Float64() < restartShare {
		b.prefix, b.ceiling = e.Best.Schedule[:e.breeder.IntN(len(e.Best.Schedule))], e.Best.Cost
		parents = slices.Concat(e.starters, e.finishers)
		left -= e.Model.Cost(b.prefix...) / e.Best.Cost
	}
	t := e.breeder.fresh()
	if len(parents) > 0 && e.breeder.Float64() >= freshShare {
		t = parents[e.breeder.IntN(len(parents))]
	}
	t = e.breeder.mutate(t, e.Best.Cost/max(e.Height(blockmodel.Norm(e.Model.Start())), 1))
	b.pooling = t.pooling
	byLevels := &levelGuide{Problem: e.Problem, Levels: e.levels, tuning: t}
	b.width, b.guide = int(min(max(float64(effort)/(left*float64(b.statesPerWidth())), 1), maxWidth)), byLevels
	if t.trust > 0 {
		b.guide = &valueGuide{byLevels, e.values}
	}
	return t, b
}

// promisingActions are all the actions of up to four blocks. With more, they are
// those of one or two blocks, and those of the cheapest few.
func promisingActions(p *problem.Problem) (actions []blockmodel.Action) {
	order := p.Levels().Order
	for action := blockmodel.Action(1); action <= p.Model.All(); action++ {
		size := bits.OnesCount64(uint64(action))
		if p.Blocks <= 4 || size <= 2 || action == blockmodel.Green(order[:size]...) {
			actions = append(actions, action)
		}
	}
	return actions
}
