package mdp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/beam"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
	"github.com/greenlight/greenlight/mdp/internal/twoblocks"
)

// Plan returns a cheap schedule from any cash down to any eps. It looks ahead by
// a beam of the given width, guided by the table if there is one, and then by a
// short search in proportion to that width. From the solution's own start the
// plan is never dearer than Best.
func (s *Solution) Plan(ctx context.Context, cash []float64, eps float64, width int) (blockmodel.Schedule, error) {
	const maxWidth, statesPerWidth = 100_000, 50_000
	if width < 1 || width > maxWidth {
		return nil, fmt.Errorf("the lookahead is %d: a beam's width must be from 1 to %d", width, maxWidth)
	}
	model, err := s.Model.WithCash(cash)
	err = cmp.Or(err, blockmodel.CheckEps(eps), checkBlocks(s.Model))
	if err != nil {
		return nil, err
	}
	settings := Settings{Budget: int64(width) * statesPerWidth}.withDefaults()
	plan := &solver{State: search.New(problem.New(model, eps), settings.limits()), table: s.Table}
	plan.Offer(model.Replay(s.Best.Schedule, eps))
	searchedAlready := plan.Best.Converged && slices.Equal(plan.Best.Schedule, s.Best.Schedule)
	if !searchedAlready {
		if _, err := plan.StartFromRules(ctx); err != nil {
			return nil, err
		}
	}
	switch {
	case plan.Proved():
	case s.Table != nil && searchedAlready:
		beam.FollowTable(ctx, plan.State, &s.Table.cells, width, plan.Remaining())
	case s.Table != nil:
		plan.proveQuickly(ctx, width, plan.Remaining()/2)
	case model.Blocks() == 2:
		twoblocks.Solve(ctx, plan.State)
	case !searchedAlready:
		plan.newEvolution(nil).Explore(ctx, settings.Budget)
	}
	return plan.Best.Schedule, ctx.Err()
}
