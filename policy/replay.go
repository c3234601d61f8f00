package policy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/rlgl"
)

// DefaultLookahead is the width of the beam that a replay plans with.
const DefaultLookahead = 1000

// Settings adjusts a replay. Zero values mean defaults.
type Settings struct {
	// Eps is the policy's own, or a looser one.
	Eps float64
	// Cash replaces the starting cash of each block.
	Cash []float64
	// Lookahead is the width of the beam that plans ahead.
	Lookahead int
	// BareTable plans nothing. It follows the table, or without one the [mdp.Policy],
	// unless the stored schedule ends the run for less.
	BareTable bool
	// Schedule is taken in place of the policy, over and over until the run ends.
	Schedule blockmodel.Schedule
	// Progress, if set, gets the part of the work that is done.
	Progress func(stage string, fraction float64)
}

// Result is a replay on the nodes of the mean-field model.
type Result struct {
	// Run has the cash that the nodes held, summed by block.
	blockmodel.Run
	// Eps is the norm at which the run was to end.
	Eps float64
	// Error is the L1 distance from the estimate to the exact stationary distribution.
	Error float64
	// LowerBound is a cost that no block schedule from the same start can beat.
	LowerBound float64
	// Stalled reports that Settings.Schedule cannot converge: it has stopped cancelling cash.
	Stalled bool
	// SafeSteps counts the steps left to the rule block-sign, which always
	// converges, while the policy made no headway.
	SafeSteps int
}

// Replay runs RLGL on the nodes of the solution's model, steered by the policy
// from the cash that they hold. It ends after at most [blockmodel.StepLimit] steps;
// a run that does not converge is no error.
func Replay(ctx context.Context, solution *mdp.Solution, s Settings) (*Result, error) {
	s, err := s.resolve(solution)
	if err != nil {
		return nil, err
	}
	field, err := newMeanField(ctx, solution.Model, s.Cash)
	if err != nil {
		return nil, err
	}
	width := s.Lookahead
	if s.BareTable || len(s.Schedule) > 0 {
		width = 0
	}
	plan, lowerBound, err := solution.PlanWithBound(ctx, s.Cash, s.Eps, width)
	if err != nil {
		return nil, err
	}
	result := &Result{Eps: s.Eps, LowerBound: lowerBound}
	choose := result.followPolicy(ctx, solution, plan, s)
	if len(s.Schedule) > 0 {
		choose = result.repeatSchedule(solution.Model, s.Schedule)
	}
	// Growing by steps would leave several times the memory as garbage.
	steps := len(plan)
	result.Schedule, result.Cash = slices.Grow(result.Schedule, steps), slices.Grow(result.Cash, steps+1)
	if err := result.run(ctx, field.state, field.partition, choose, s); err != nil {
		return nil, err
	}
	result.Cost, result.Error = solution.Model.Cost(result.Schedule...), field.errorOfEstimate()
	if result.Converged {
		// Rounding on the nodes can end a run a step before exact arithmetic would.
		result.LowerBound = min(result.LowerBound, result.Cost)
	}
	return result, nil
}

func (s Settings) resolve(solution *mdp.Solution) (Settings, error) {
	s.Eps, s.Lookahead = cmp.Or(s.Eps, solution.Eps), cmp.Or(s.Lookahead, DefaultLookahead)
	if err := blockmodel.CheckEps(s.Eps); err != nil {
		return s, err
	}
	if s.Lookahead < 0 {
		return s, fmt.Errorf("the lookahead is %d: it must not be negative", s.Lookahead)
	}
	if s.Eps < solution.Eps {
		return s, fmt.Errorf("eps %v is tighter than the policy's %v; solve again with that eps", s.Eps, solution.Eps)
	}
	for _, action := range s.Schedule {
		if action == 0 || action > solution.Model.All() {
			return s, fmt.Errorf("the schedule's step %v does not fit %d blocks", action, solution.Model.Blocks())
		}
	}
	return s, nil
}

func (s Settings) report(stage string, start, norm float64) {
	if s.Progress != nil {
		s.Progress(stage, math.Log(start/norm)/math.Log(start/s.Eps))
	}
}

// chooser returns the next action, or 0 to give up.
type chooser func(now reading) (blockmodel.Action, error)

func (r *Result) run(ctx context.Context, state *rlgl.State, nodes partition, choose chooser, s Settings) error {
	var green []int
	for ctx.Err() == nil {
		now := nodes.read(state)
		r.Cash, r.FinalCash, r.Converged = append(r.Cash, now.totals), now.norm, now.norm <= s.Eps
		if r.Converged || len(r.Schedule) == blockmodel.StepLimit {
			return nil
		}
		s.report("replay", blockmodel.Norm(r.Cash[0]), now.norm)
		action, err := choose(now)
		if action == 0 {
			return err
		}
		r.Schedule, green = append(r.Schedule, action), nodes.members(green[:0], action)
		if err := state.Move(green); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (r *Result) followPolicy(ctx context.Context, solution *mdp.Solution, plan blockmodel.Schedule, s Settings) chooser {
	model := solution.Model
	planned, bare := planner{solution: solution, eps: s.Eps, width: s.Lookahead, plan: plan}, bareRule(solution, plan, s.Eps)
	safe, _ := model.Rule("block-sign", 0) // the name is known
	// No good policy spends as much as the whole solution on a tenth of the cash.
	dog, spent := watchdog{patience: max(solution.Best.Cost, model.Cost(plan...)) + 10*model.Cost(model.All())}, 0.0
	return func(now reading) (action blockmodel.Action, err error) {
		if !s.BareTable {
			action, err = planned.next(ctx, now)
		} else if !dog.stalled(now.norm, spent) {
			action = bare(now.totals)
		}
		if action == 0 && err == nil {
			action = safe(now.totals)
			r.SafeSteps++
		}
		spent += model.Cost(action)
		return action, err
	}
}

// repeatSchedule gives up once many periods have cancelled nothing. Cash of
// opposite signs that can meet at all does so within blocks² periods.
func (r *Result) repeatSchedule(model *blockmodel.Model, period blockmodel.Schedule) chooser {
	const unchanged = 1 - 1e-9
	window := len(period) * model.Blocks() * model.Blocks()
	pattern, err := model.Pattern(period)
	return func(now reading) (blockmodel.Action, error) {
		step := len(r.Schedule)
		r.Stalled = !pattern.Converges && step >= window && now.norm >= unchanged*blockmodel.Norm(r.Cash[step-window])
		if r.Stalled || err != nil {
			return 0, err
		}
		return period[step%len(period)], nil
	}
}
