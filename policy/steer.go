package policy

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
)

// planner follows a plan while the cash does what the model expects, and plans
// again from the actual cash when it does not.
type planner struct {
	solution *mdp.Solution
	eps      float64
	width    int
	plan     blockmodel.Schedule
	expected []float64
}

func (p *planner) next(ctx context.Context, r reading) (blockmodel.Action, error) {
	const drift = 0.25
	cash := r.balanced()
	norm := blockmodel.Norm(cash)
	if len(p.plan) == 0 || (p.expected != nil && floats.Distance(cash, p.expected, 1) > drift*norm) {
		var err error
		p.plan, err = p.solution.Plan(ctx, cash, p.eps, p.width)
		if err != nil {
			return 0, err
		}
	}
	if len(p.plan) == 0 {
		return 0, nil
	}
	action := p.plan[0]
	p.plan, p.expected = p.plan[1:], p.solution.Model.Apply(cash, action)
	return action, nil
}

// bareRule follows the table without looking ahead. Without a table it takes the
// policy's own run, and asks the policy again if rounding leaves that a step short.
func bareRule(s *mdp.Solution, run blockmodel.Schedule, eps float64) blockmodel.Rule {
	if s.Table != nil {
		return s.Table.Rule(eps)
	}
	first := run.Rule()
	policy, err := mdp.NewPolicy(s.Model, eps)
	if err != nil {
		return first // a model without positions is left to the safeguard
	}
	then := policy.Rule()
	return func(cash []float64) blockmodel.Action {
		if action := first(cash); action != 0 {
			return action
		}
		return then(cash)
	}
}

// watchdog tells when a run has stopped making headway.
type watchdog struct {
	// patience is the cost within which the cash must fall by a tenth.
	patience   float64
	mark, cost float64
}

func (w *watchdog) stalled(norm, cost float64) bool {
	const headway = 0.9
	if w.mark == 0 || norm <= headway*w.mark {
		w.mark, w.cost = norm, cost
	}
	return cost-w.cost > w.patience
}
