package beam

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/parallel"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// Restarts improves a search's best schedule by ever wider beams. Some start afresh,
// and the others keep a start of that schedule and seek a better end for it.
type Restarts struct {
	search *search.State
	values Values
	random *rand.Rand
	// elite holds the tunings of the cheapest runs from the start, cheapest first.
	elite []ratedTuning
	spent int64
	// stretch widens the beams by how much less work the last ones took than was foreseen, as most end early.
	stretch float64
}

type ratedTuning struct {
	tuning
	cost float64
}

const eliteSize = 2

// NewRestarts takes values, which guide the beams once they are ready.
func NewRestarts(s *search.State, values Values) *Restarts {
	return &Restarts{search: s, values: values, random: rand.New(rand.NewPCG(s.Seed, 0)), stretch: 1}
}

// The bounds on the work of one beam.
const leastEffort, mostEffort = 100_000, 100_000_000

// Improve runs generations within a budget. Each has two wide beams from the start, and then as much work
// again as one of them in narrow beams. A lucky landing on a turnpike can take one very wide beam,
// so the effort grows fast, and the last generation takes all that is left.
func (r *Restarts) Improve(ctx context.Context, budget int64) {
	// A smaller part of the budget is not worth a generation.
	const efforts, crumbParts = 3, 5
	s := r.search
	for end := s.States + budget; end-s.States > budget/crumbParts && !s.Done() && ctx.Err() == nil; {
		before, share := s.States, (end-s.States)/efforts+1
		effort := min(max(r.spent/efforts, leastEffort), mostEffort)
		if share < efforts*effort {
			effort = min(share, mostEffort)
		}
		r.runWide(ctx, effort)
		r.Polish(ctx, effort)
		r.spent += s.States - before
	}
}

func (r *Restarts) runWide(ctx context.Context, effort int64) {
	const mostStretch, mostOverrun = 2, 1.2
	s, before := r.search, r.search.States
	if len(s.Best.Schedule) >= maxBuckets {
		return
	}
	beams := make([]tunedBeam, eliteSize)
	for place := range beams {
		beams[place] = r.newBeam(0, r.nearElite(place), int64(r.stretch*float64(effort)))
		beams[place].allowance = int64(mostOverrun * float64(effort))
	}
	r.sideBySide(ctx, beams...)
	r.stretch = min(max(r.stretch*math.Sqrt(float64(eliteSize*effort)/float64(s.States-before)), 1), mostStretch)
}

// Polish runs narrow beams within a budget. It draws the length of each end, and the work on it, from all scales alike.
func (r *Restarts) Polish(ctx context.Context, budget int64) {
	// Each round sees the gains of the last.
	const beamsPerRound, leastRounds = 4, 5
	s := r.search
	logUniform := func(low, high float64) float64 { return low * math.Pow(high/low, r.random.Float64()) }
	most := float64(budget)/(beamsPerRound*leastRounds) + 1
	for end := s.States + budget; s.States < end && !s.Done() && ctx.Err() == nil; {
		beams, steps := make([]tunedBeam, beamsPerRound), len(s.Best.Schedule)
		for i := range beams {
			// Ends longer than the schedule make a fair share of the beams start afresh.
			kept := max(0, steps-int(logUniform(2, float64(min(3*steps, maxBuckets)))))
			t := []tuning{r.nearElite(r.random.IntN(eliteSize)), freshTuning(r.search, r.random)}[i%2]
			beams[i] = r.newBeam(kept, t, int64(logUniform(min(leastEffort, most), most)))
		}
		r.sideBySide(ctx, beams...)
	}
}

func (r *Restarts) nearElite(place int) tuning {
	if place >= len(r.elite) {
		return freshTuning(r.search, r.random)
	}
	return r.elite[place].varied(r.random)
}

type tunedBeam struct {
	beam
	tuning tuning
}

// sideBySide takes beams that were all drawn before, so the number of workers changes nothing.
func (r *Restarts) sideBySide(ctx context.Context, beams ...tunedBeam) {
	// Setting a beam up takes this long, and it must add up the cost of its end.
	const setUpStates, stepsPerState = 500, 30
	s := r.search
	runs, states := make([]blockmodel.Run, len(beams)), make([]int64, len(beams))
	parallel.For(len(beams), s.Workers, func(i int) { runs[i], states[i] = beams[i].run(ctx) })
	for i, run := range runs {
		s.Spend(states[i] + setUpStates + int64(len(s.Best.Schedule))/stepsPerState)
		s.Offer(run)
		if run.Converged && beams[i].kept == 0 {
			r.elite = append(r.elite, ratedTuning{beams[i].tuning, run.Cost})
		}
	}
	slices.SortStableFunc(r.elite, func(a, b ratedTuning) int { return cmp.Compare(a.cost, b.cost) })
	r.elite = r.elite[:min(len(r.elite), eliteSize)]
}

func (r *Restarts) newBeam(kept int, t tuning, effort int64) tunedBeam {
	// A run from the start that falls short by so little still says which tunings are good.
	const nearMiss = 1.1
	s := r.search
	b := newBeam(s, kept)
	if kept == 0 {
		b.ceiling *= nearMiss
	}
	b.aims, b.pooling = newAims(s.Problem), t.pooling
	b.width = b.widthFor(effort)
	guide := newLevelGuide(s.Problem, t, b.width)
	if r.values.Ready() {
		guide.values = r.values
	}
	b.estimate = guide.estimate
	if t.fineness < finest {
		b.cell = guide.cell
	}
	return tunedBeam{b, t}
}
