package cones

import (
	"context"

	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// Bound is the lower bound of three and four blocks that holds however small
// the steps are. Its values also guide the beam.
type Bound struct {
	*relaxation
	problem     *problem.Problem
	coordinates *levelSystem
	// lastStates is the work of the last round, and closed is set once there can be no other.
	lastStates int64
	closed     bool
	// history holds the bound after each round.
	history []float64
}

// New returns a bound of zero, to be raised by Refine.
func New(s *search.State) *Bound {
	// With more blocks than this, the dearest four are no longer a useful guide.
	const mostBlocks = 6
	b := &Bound{relaxation: &relaxation{workers: s.Workers}, problem: s.Problem, closed: s.Blocks < 3 || s.Blocks > mostBlocks}
	if !b.closed {
		b.coordinates = newLevelSystem(s.Problem)
		b.system = &b.coordinates.System
	}
	return b
}

// Bounds reports whether the cones cover all blocks. A model of more is cut down to
// its dearest four by draining the others for free, which makes a guide but no bound.
func (b *Bound) Bounds() bool { return b.problem.Blocks >= 3 && b.problem.Blocks <= MaxLevels+1 }

// Refine runs rounds of the bound within a budget.
func (b *Bound) Refine(ctx context.Context, s *search.State, budget int64) {
	// A state of a search takes as long as so many edges, and a round a little longer than its share of cells.
	const edgesPerState, overrun, leastBudget = 20, 1.15, 200_000
	// A round that adds few cells repeats most of the last, so it is worth it only if no larger budget is to come.
	leastGrowth := 1.25
	if s.Remaining() > 4*budget {
		leastGrowth = 1.8
	}
	for !b.closed && !s.Done() && ctx.Err() == nil {
		growth := float64(budget) / (overrun * float64(b.lastStates+1))
		if growth < leastGrowth || budget < leastBudget {
			return
		}
		work, finished := b.Raise(ctx, s.Best.Cost, growth)
		b.lastStates, b.closed = work/edgesPerState, !finished
		budget -= b.lastStates
		s.Spend(b.lastStates)
		if b.Bounds() {
			units := bound.NewUnits(s.Problem, s.Best.Cost)
			s.RaiseBound(max(b.Cost(), units.Cost(units.AtLeast(b.Cost()))))
		}
		b.history = append(b.history, b.Cost())
		b.closed = b.closed || b.stalled(s.Best.Cost)
	}
}

// stalled reports that rounds have become dear and no longer narrow the gap. What
// is left of it then comes from the whole steps that a Lagrange multiplier averages away.
func (b *Bound) stalled(cost float64) bool {
	// The bound gives up a part in 10,000 to its tolerance, so this is as near as it gets.
	const nearest = 2e-4
	if b.Cost() >= (1-nearest)*cost {
		return true
	}
	// Early rounds often stand still while one loophole after another is closed.
	const dear, rounds, leastShare = 10_000_000, 3, 0.02
	if b.lastStates < dear || len(b.history) <= rounds {
		return false
	}
	before := b.history[len(b.history)-1-rounds]
	return b.Cost()-before < leastShare*(cost-before)
}

// Closed reports that no further round can raise the bound.
func (b *Bound) Closed() bool { return b.closed }

// Estimate guesses the cost of finishing, to guide a search. The bound must be ready.
func (b *Bound) Estimate(cash []float64) float64 {
	return b.estimate(b.coordinates.point(cash), b.problem.Height)
}

// In returns the bound at each state, in the given units. It must be ready.
func (b *Bound) In(units bound.Units) bound.Admissible { return inUnits{b, units} }

type inUnits struct {
	*Bound
	units bound.Units
}

func (b inUnits) At(cash []float64, norm float64) int64 {
	// The cash of IDA* is right to 1e-16 of a norm that was at most a thousand times larger.
	const doubt = 1e-11
	return b.units.AtLeast(b.Rest(b.coordinates.point(cash), doubt*norm))
}
