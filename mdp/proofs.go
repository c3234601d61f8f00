package mdp

import (
	"context"
	"math"

	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/bound/cones"
	"github.com/greenlight/greenlight/mdp/internal/bound/grid"
	"github.com/greenlight/greenlight/mdp/internal/idastar"
)

// attempt is a try at a proof by the grid bound: its cells, and the states of its search.
type attempt struct {
	cells  float64
	states int64
}

var (
	// The first two settle most short schedules, in a twentieth and a half of a second.
	smallAttempt  = attempt{cells: 250e3, states: 100e3}
	mediumAttempt = attempt{cells: 16e6, states: 20e6}
	largeAttempt  = attempt{cells: 128e6, states: math.MaxInt64} // 512 MB
)

func (s *solver) units() bound.Units { return bound.NewUnits(s.Problem, s.Best.Cost) }

// short reports whether exact search has a chance. Beyond so many steps the near
// ties are countless, and the grid bound loses more by rounding than the cones do.
func (s *solver) short() bool { return len(s.Best.Schedule) <= 400 }

// affords counts a cell as an eighth of a state, so a small budget means a short wait.
func (s *solver) affords(a attempt) bool { return float64(s.Remaining()) >= a.cells/8 }

func (s *solver) proveByGrid(ctx context.Context, a attempt) {
	if s.Done() || !s.short() || ctx.Err() != nil {
		return
	}
	rows, columns := grid.Shape(a.cells, len(s.Best.Schedule), FindTurnpike(s.Model, s.Best) != nil)
	units := s.units()
	if b, err := grid.New(ctx, s.Problem, units, rows, columns, s.Workers); err == nil { // only an ended ctx fails
		idastar.Prove(ctx, s.State, units, b, min(a.states, s.Remaining()))
	}
}

func (s *solver) proveByCones(ctx context.Context, cells *cones.Bound, budget int64) {
	if cells.Ready() && !s.Done() {
		units := s.units()
		idastar.Prove(ctx, s.State, units, cells.In(units), budget)
	}
}
