package mdp

import (
	"context"
	"math"

	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/mdp/internal/beam"
	"github.com/greenlight/greenlight/mdp/internal/twoblocks"
)

// These are the stages that seek a cheaper schedule.

// followPolicy offers the run of the rollout policy, unless no rule of it ends within the limit of steps.
func (s *solver) followPolicy(ctx context.Context) {
	if !s.hasPositions() {
		return
	}
	policy := aiming.Policy{Frame: s.frame, Eps: s.Eps}
	if rule, cost, _ := policy.Decide(s.Model.Start()); !math.IsInf(cost, 1) {
		s.Try(ctx, policy.Follow(&aiming.Plan{Rule: rule}))
	}
}

func (s *solver) solveTwoBlocks(ctx context.Context) { twoblocks.Solve(ctx, s.State) }

func (s *solver) followTable(ctx context.Context) {
	s.Try(ctx, s.Paced(s.table.Rule(s.Eps)))
	if !s.boundsOnly {
		beam.FollowTable(ctx, s.State, &s.table.cells, s.tableWidth, min(s.Remaining()/2, int64(s.tableWidth)*statesPerWidth))
	}
}

func (s *solver) improveByTableBeam(ctx context.Context, budget int64) {
	// A beam so wide finds the lucky hits on a turnpike.
	const wide = 5000
	beam.FollowTable(ctx, s.State, &s.table.cells, wide, budget)
}

func (s *solver) improveByPlans(ctx context.Context, budget int64) { s.plans.Improve(ctx, budget) }

// improveByBeams leaves the wide ones to the table, which guides them better.
func (s *solver) improveByBeams(ctx context.Context, budget int64) {
	if s.hasTable() {
		s.beams.Polish(ctx, budget)
	} else {
		s.beams.Improve(ctx, budget)
	}
}
