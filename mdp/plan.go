package mdp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
)

// A unit of a beam's width stands for so much budget.
const statesPerWidth = 50_000

// Plan returns a cheap schedule from any cash down to any eps. It is
// [Solution.PlanWithBound] without the bound, and needs a width of at least 1.
func (s *Solution) Plan(ctx context.Context, cash []float64, eps float64, width int) (blockmodel.Schedule, error) {
	if width < 1 {
		return nil, widthError(width)
	}
	schedule, _, err := s.PlanWithBound(ctx, cash, eps, width)
	return schedule, err
}

// PlanWithBound returns a cheap schedule from any cash down to any eps, and a cost that no
// schedule from there can beat. Nil cash means the solution's own start.
//
// With a width of 0 the schedule is the [Policy]'s, or Best if that does better. Otherwise
// a short search in proportion to the width improves on those, with a beam of that width
// if there is a table. From the solution's own start the plan is never dearer than Best.
func (s *Solution) PlanWithBound(ctx context.Context, cash []float64, eps float64, width int) (schedule blockmodel.Schedule, lowerBound float64, err error) {
	// With a table, or for the bound alone, a search of under a second does nearly all that a longer one could.
	const briefBudget = 10_000_000
	if width < 0 || width > maxWidth {
		return nil, 0, widthError(width)
	}
	model := s.Model
	if cash != nil {
		model, err = model.WithCash(cash)
	}
	if err := cmp.Or(err, blockmodel.CheckEps(eps)); err != nil {
		return nil, 0, err
	}
	plan := newSolver(model, eps, Settings{Budget: cmp.Or(int64(width)*statesPerWidth, 3*briefBudget)}.withDefaults())
	plan.table, plan.tableWidth, plan.boundsOnly = s.Table, width, width == 0
	plan.Try(ctx, s.Best.Schedule.Rule())
	plan.followPolicy(ctx)
	if !plan.Best.Converged {
		if _, err := plan.StartFromRules(ctx); err != nil {
			return nil, 0, err
		}
	}
	schedule = plan.Best.Schedule
	if cash == nil && eps == s.Eps {
		plan.RaiseBound(s.LowerBound)
	}
	if cash == nil && eps == s.Eps && slices.Equal(schedule, s.Best.Schedule) {
		plan.reopen(ctx)
	} else {
		plan.open(ctx)
		if plan.hasTable() || plan.boundsOnly {
			plan.Budget = min(plan.Budget, plan.States+briefBudget)
		}
		plan.runPasses(ctx)
	}
	if width > 0 {
		schedule = plan.Best.Schedule
	}
	return schedule, plan.LowerBound, ctx.Err()
}

// reopen runs the few stages that can add to a finished search: the table's beam may be wider
// than it was, and an earlier release may not have had the travel bound.
func (s *solver) reopen(ctx context.Context) {
	if s.hasTable() && !s.Proved() {
		s.followTable(ctx)
	}
	if s.hasPositions() && !s.Proved() {
		s.boundByTravel(ctx)
	}
}

const maxWidth = 100_000

func widthError(width int) error {
	return fmt.Errorf("the lookahead is %d: a beam's width must be from 1 to %d", width, maxWidth)
}
