package mdp

import (
	"context"

	"github.com/greenlight/greenlight/mdp/internal/beam"
	"github.com/greenlight/greenlight/mdp/internal/bound/cones"
	"github.com/greenlight/greenlight/mdp/internal/bound/rate"
	"github.com/greenlight/greenlight/mdp/internal/idastar"
	"github.com/greenlight/greenlight/mdp/internal/search"
	"github.com/greenlight/greenlight/mdp/internal/twoblocks"
)

// The shares of the budget that the opening stages get, as one part in so many.
const (
	rateProofParts  = 300
	firstBeamParts  = 100
	coneProofParts  = 100
	firstConesParts = 30
	narrowBeamParts = 30
	fourConesParts  = 15
	wideBeamParts   = 10
	guidedBeamParts = 8
)

// solver runs the stages of a search.
type solver struct {
	*search.State
	table *Table
}

func (s *solver) run(ctx context.Context) {
	switch {
	case s.Done():
	case s.Blocks == 2:
		twoblocks.Solve(ctx, s.State)
	case s.table != nil:
		s.solveByTable(ctx)
	case s.Blocks <= 4:
		s.solveByCones(ctx)
	default:
		_, beams := s.startCones(ctx, s.share(firstConesParts))
		beams.Explore(ctx, s.Remaining())
		s.Stuck = !beam.Suits(s.State)
	}
}

// proveQuickly is all that most small models need.
func (s *solver) proveQuickly(ctx context.Context, width int, beamBudget int64) {
	s.Try(ctx, s.table.Rule(s.Eps))
	beam.FollowTable(ctx, s.State, &s.table.cells, width, beamBudget)
	units := s.units()
	s.RaiseBound(units.CostAtStart(s.Problem, rate.New(s.Problem, units)))
	s.proveByGrid(ctx, smallAttempt)
	if s.affords(mediumAttempt) {
		s.proveByGrid(ctx, mediumAttempt)
	}
}

func (s *solver) solveByTable(ctx context.Context) {
	// A narrow beam finds the optimum where steps are large, and a wide one the lucky hits on a turnpike.
	const narrow, wide = 100, 5000
	s.proveQuickly(ctx, narrow, s.share(narrowBeamParts))
	if s.Done() {
		return
	}
	cells := cones.New(s.State)
	cells.Refine(ctx, s.State, s.share(firstConesParts))
	s.proveByCones(ctx, cells, s.share(coneProofParts))
	beam.FollowTable(ctx, s.State, &s.table.cells, wide, s.share(wideBeamParts))
	beams := s.newEvolution(cells)
	s.inPasses(ctx, func(budget int64) {
		end, before := s.States+budget, s.Best.Cost
		beams.Explore(ctx, budget/5)
		if !s.short() {
			cells.Refine(ctx, s.State, end-s.States)
			// Only on a turnpike may wider beams still get lucky after a pass without gain.
			beamsMayHelp := beam.Suits(s.State) && (s.Best.Cost < before || FindTurnpike(s.Model, s.Best) != nil)
			s.Stuck = cells.Closed() && !beamsMayHelp
			return
		}
		cells.Refine(ctx, s.State, budget/4)
		s.proveByCones(ctx, cells, budget/10)
		if s.affords(largeAttempt) {
			s.proveByGrid(ctx, attempt{largeAttempt.cells, end - s.States})
		} else {
			s.proveByCones(ctx, cells, end-s.States)
		}
	})
}

// solveByCones takes turns between the bound and the beams. Each cheaper
// schedule rules out more cells, and finer cells guide the beams better.
func (s *solver) solveByCones(ctx context.Context) {
	cells, beams := s.startCones(ctx, s.share(fourConesParts))
	beams.Explore(ctx, s.share(guidedBeamParts))
	s.proveByCones(ctx, cells, s.share(coneProofParts))
	s.inPasses(ctx, func(budget int64) {
		end := s.States + budget
		// A round of the bound needs a large budget in one piece, and the beams can use any that is left.
		cells.Refine(ctx, s.State, budget/3*2)
		s.proveByCones(ctx, cells, budget/20)
		beams.Explore(ctx, end-s.States)
		s.Stuck = cells.Closed() && !beam.Suits(s.State)
	})
}

// startCones returns cones refined within the budget, and beams that they guide.
func (s *solver) startCones(ctx context.Context, budget int64) (*cones.Bound, *beam.Evolution) {
	// These few states settle a short schedule, and give a long one a ceiling to prune by.
	units := s.units()
	idastar.Prove(ctx, s.State, units, rate.New(s.Problem, units), s.share(rateProofParts))
	cells := cones.New(s.State)
	beams := s.newEvolution(cells)
	beams.Explore(ctx, s.share(firstBeamParts))
	cells.Refine(ctx, s.State, budget)
	return cells, beams
}

func (s *solver) newEvolution(values beam.Values) *beam.Evolution {
	return beam.NewEvolution(s.State, values, min(s.Budget, DefaultBudget)/4)
}

// share is one of so many parts of what is left, or of the default budget if that is less.
func (s *solver) share(parts int64) int64 { return min(s.Remaining(), DefaultBudget) / parts }

// inPasses spends the budget in passes. The first has at most the default budget,
// and each later one as much as all before it, so that no stage starves the others.
func (s *solver) inPasses(ctx context.Context, pass func(budget int64)) {
	const crumb = 100 // the part of the budget that is not worth a pass
	for budget := s.share(1); budget > s.States/crumb && !s.Done() && ctx.Err() == nil; budget = min(s.Remaining(), s.States) {
		before := s.States
		pass(budget)
		if s.States == before {
			return
		}
	}
}
