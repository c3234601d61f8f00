package mdp

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
)

// tuning is one setting of the general beam search, with the cost that it reached.
type tuning struct {
	prices     []float64
	resolution float64
	cost       float64
}

// explore is the anytime search for any number of blocks. It fits the level
// prices by evolution: beams with varied prices run side by side, the prices of
// the cheapest schedules are varied again, and the beams widen as the work goes
// on. Some beams keep a part of the best schedule and seek a better end for it.
func (s *search) explore(ctx context.Context, budget int64) {
	e := explorer{search: s, levels: s.newLevels(), actions: s.promisingActions(), random: rand.New(rand.NewPCG(s.settings.Seed, 0))}
	// Many narrow beams learn the prices; then few wide ones find the lucky hits.
	const narrowShare, wideShare, minEffort, maxEffort = 150, 10, 100_000, 200_000_000
	learning := min(budget, DefaultBudget) / 5
	for first := s.states; s.states-first < budget && !s.proved() && ctx.Err() == nil; {
		spent := s.states - first
		effort := spent / narrowShare
		if spent > learning {
			effort = spent / wideShare
		}
		e.generation(ctx, min(max(effort, minEffort), maxEffort, (budget-spent)/generationSize+1))
	}
}

const (
	// The beams of a generation are drawn before any runs, so the number of workers changes nothing.
	generationSize = 6
	eliteSize      = 6
)

type explorer struct {
	*search
	levels  levels
	actions []blockmodel.Action
	random  *rand.Rand
	// elite holds the best tunings of whole runs, cheapest first.
	elite []tuning
}

func (e *explorer) generation(ctx context.Context, effort int64) {
	type trial struct {
		tuning
		beam   beam
		run    blockmodel.Run
		states int64
	}
	trials := make([]trial, generationSize)
	var group errgroup.Group
	group.SetLimit(e.settings.Workers)
	for i := range trials {
		t := &trials[i]
		t.tuning = e.propose()
		t.beam = e.newBeam(t.tuning, effort)
		group.Go(func() error {
			t.run, t.states = t.beam.run(ctx)
			return nil
		})
	}
	_ = group.Wait() // no beam fails
	for _, t := range trials {
		e.spend(t.states + replayStates)
		if debug != nil {
			debug(e.states, t.tuning, t.beam.width, len(t.beam.prefix), t.run.Cost, e.best.Cost)
		}
		e.offer(t.run)
		if t.run.Converged && t.beam.prefix == nil {
			t.cost = t.run.Cost
			e.elite = append(e.elite, t.tuning)
		}
	}
	slices.SortStableFunc(e.elite, func(a, b tuning) int { return cmp.Compare(a.cost, b.cost) })
	e.elite = e.elite[:min(len(e.elite), eliteSize)]
}

var debug func(int64, tuning, int, int, float64, float64)

// propose varies an elite tuning, or draws a new one around equal prices.
func (e *explorer) propose() tuning {
	const freshShare = 0.25
	vary := func(x, spread float64) float64 { return x * math.Exp(spread*e.random.NormFloat64()) }
	t, spread := tuning{prices: slices.Repeat([]float64{1}, e.blocks-1), resolution: 3}, 1.5
	if len(e.elite) > 0 && e.random.Float64() > freshShare {
		t, spread = e.elite[e.random.IntN(len(e.elite))], 0.7
	}
	prices := make([]float64, len(t.prices))
	for level := range prices {
		prices[level] = vary(t.prices[level], spread)
	}
	// Together the prices make the best schedule's cost per decade.
	floats.Scale(e.best.Cost/max(e.height(blockmodel.Norm(e.model.Start())), 1)/floats.Sum(prices), prices)
	return tuning{prices: prices, resolution: min(max(vary(t.resolution, spread), 0.2), 1e3)}
}

func (e *explorer) newBeam(t tuning, effort int64) beam {
	// A near miss still says which prices are good.
	const nearMiss, restartShare, maxWidth = 1.15, 0.5, 20_000
	b := beam{problem: e.problem, actions: e.actions, ceiling: nearMiss * e.best.Cost}
	left := 1.0
	if len(e.elite) > 0 && e.random.Float64() < restartShare {
		b.prefix, b.ceiling = e.best.Schedule[:e.random.IntN(len(e.best.Schedule))], e.best.Cost
		left -= e.model.Cost(b.prefix...) / e.best.Cost
	}
	width := min(max(float64(effort)/(left*float64(b.statesPerWidth())), 1), maxWidth)
	b.width, b.guide = int(width), &levelGuide{e.problem, e.levels, t.prices, t.resolution * math.Sqrt(width)}
	return b
}

// promisingActions are all the actions of up to four blocks. With more, they are
// those of one or two blocks, and those of the cheapest few.
func (p *problem) promisingActions() (actions []blockmodel.Action) {
	order := p.newLevels().order
	for action := blockmodel.Action(1); action <= p.model.All(); action++ {
		size := bits.OnesCount64(uint64(action))
		if p.blocks <= 4 || size <= 2 || action == blockmodel.Green(order[:size]...) {
			actions = append(actions, action)
		}
	}
	return actions
}
