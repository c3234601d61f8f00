package mdp

import (
	"context"
	"slices"

	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/bound/grid"
	"github.com/greenlight/greenlight/mdp/internal/bound/rate"
	"github.com/greenlight/greenlight/mdp/internal/bound/travel"
	"github.com/greenlight/greenlight/mdp/internal/idastar"
)

// These are the stages that raise the lower bound.

// attempt is a try at a proof by the grid bound: its cells, and the states of its search.
type attempt struct {
	cells  float64
	states int64
}

// coarseGrids settle most short schedules, in a twentieth and a half of a second.
var coarseGrids = []attempt{{cells: 250e3, states: 100e3}, {cells: 16e6, states: 20e6}}

// Filling so many cells of a grid takes as long as a state of a search.
const cellsPerState = 8

func (s *solver) units() bound.Units { return bound.NewUnits(s.Problem, s.Best.Cost) }

func (s *solver) boundByTravel(context.Context) {
	units := s.units()
	s.RaiseBound(slices.Min(s.Costs)) // where eps is so loose that no block need travel, one must still move
	s.RaiseBound(units.CostAtStart(s.Problem, travel.New(s.frame, s.Eps, units)))
}

func (s *solver) proveByRate(ctx context.Context) {
	// These few states settle a schedule of a few steps, and nothing settles a longer one by this bound.
	const states = 1_000_000
	units := s.units()
	idastar.Prove(ctx, s.State, units, rate.New(s.Problem, units), min(states, s.Remaining()/2))
}

func (s *solver) refineCones(ctx context.Context, budget int64) { s.cones.Refine(ctx, s.State, budget) }

func (s *solver) proveByCones(ctx context.Context, budget int64) {
	if s.cones.Ready() {
		units := s.units()
		idastar.Prove(ctx, s.State, units, s.cones.In(units), budget)
	}
}

// proveByCoarseGrids tries the first at any budget, and the others if they mean no longer a wait than it.
func (s *solver) proveByCoarseGrids(ctx context.Context) {
	for i, a := range coarseGrids {
		if !s.Done() && (i == 0 || float64(s.Remaining()) >= a.cells/cellsPerState) {
			s.attemptGrid(ctx, a)
		}
	}
}

// proveByGrid tries the finest grid that the budget and 512 MB allow, if that is much finer than the coarse ones.
func (s *solver) proveByGrid(ctx context.Context, budget int64) {
	const mostCells, leastGain = 128e6, 4
	if cells := min(cellsPerState*float64(budget), mostCells); cells >= leastGain*coarseGrids[len(coarseGrids)-1].cells {
		s.attemptGrid(ctx, attempt{cells, budget})
	}
}

func (s *solver) attemptGrid(ctx context.Context, a attempt) {
	rows, columns := grid.Shape(a.cells, len(s.Best.Schedule), FindTurnpike(s.Model, s.Best) != nil)
	units := s.units()
	if b, err := grid.New(ctx, s.Problem, units, rows, columns, s.Workers); err == nil { // only an ended ctx fails
		idastar.Prove(ctx, s.State, units, b, min(a.states, s.Remaining()))
	}
}
