package compare

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/rlgl"
)

// patience is how many rounds of all blocks or nodes may pass without progress.
const patience = 100

func (b *modelBench) ruleEntry(name string, newRule func(seed uint64) (blockmodel.Rule, error)) entry {
	const perProduct = 10 // nanoseconds
	return entry{
		name: name, random: name == "block-rand" || name == "block-pc",
		work: perProduct * float64(b.model.Blocks()*b.model.Blocks()), essential: true,
		run: func(ctx context.Context, seed uint64, _ int) (Method, error) {
			rule, err := newRule(seed)
			if err != nil {
				return Method{}, err
			}
			return b.followRule(ctx, rule)
		},
	}
}

func (b *modelBench) followRule(ctx context.Context, rule blockmodel.Rule) (Method, error) {
	watch, step := stallWatch{patience: patience * b.model.Blocks()}, -1
	run := b.model.Follow(func(cash []float64) blockmodel.Action {
		step++
		if watch.stalled(step, blockmodel.Norm(cash)) || ctx.Err() != nil {
			return 0
		}
		return rule(cash)
	}, b.eps)
	if run.Err != nil {
		return Method{}, run.Err
	}
	return b.measure(run), ctx.Err()
}

// measure adds up the history of each block along a run.
func (b *modelBench) measure(run blockmodel.Run) Method {
	history := make([]float64, b.model.Blocks())
	for block, size := range b.facts.Sizes {
		history[block] = float64(size) / b.nodes
	}
	distance := func() float64 {
		estimate := floats.ScaleTo(make([]float64, len(history)), 1/floats.Sum(history), history)
		return floats.Distance(estimate, b.facts.Stationary, 1)
	}
	var points curve
	cost := 0.0
	for step, action := range run.Schedule {
		points.Offer(func() Point { return b.point(step, cost, blockmodel.Norm(run.Cash[step]), distance) })
		for block, cash := range run.Cash[step] {
			if action.Has(block) {
				history[block] += cash
				cost += b.facts.Costs[block]
			}
		}
	}
	status := rlgl.Stalled
	if run.Converged {
		status = rlgl.Converged
	} else if len(run.Schedule) == blockmodel.StepLimit {
		status = OutOfSteps
	}
	method := points.end(b.point(len(run.Schedule), run.Cost, run.FinalCash, distance), status)
	method.ByBlocks = true
	return method
}
