package steer

import (
	"cmp"
	"math"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/steer/internal/census"
)

// pilot lets the model's rollout policy choose among the blocks of a real chain.
type pilot struct {
	// stored is the model's policy, which chooses the rule. live reads positions and takes the rule's steps, by
	// the chain that the cash has been seen to follow: the model's is only rough, and an error of a percent is worth many steps.
	stored, live aiming.Policy
	rule         aiming.Rule
	// value is the model's cost of following the rule, as of the last decision.
	value float64
	// fallen is how far the dearest block had fallen at the last step.
	fallen float64
}

// newPilot returns nil for a model without positions.
func newPilot(model *blockmodel.Model, eps float64) *pilot {
	frame := aiming.NewFrame(model)
	if frame == nil {
		return nil
	}
	// A sweep is worth two steps, and cleaning takes more. With room for only one, runs pass the
	// target and chase it from block to block, at up to four times the cost. Two would mostly do.
	frame.Caution = 4
	policy := aiming.Policy{Frame: frame, Eps: eps}
	return &pilot{stored: policy, live: policy, value: math.Inf(1)}
}

// decide keeps the rule unless another is clearly cheaper, as noise would otherwise switch between near ties.
func (p *pilot) decide(traffic *census.Traffic) {
	const clearGain = 0.9
	if transition := traffic.Transition(); transition != nil {
		p.live.Frame = cmp.Or(p.stored.With(transition), p.live.Frame)
	}
	p.followDearest(traffic)
	cash := p.stored.Cash(p.live.Positions(traffic.Totals))
	if !math.IsInf(p.value, 1) {
		p.value = p.stored.Estimate(cash, p.rule)
	}
	if rule, value, _ := p.stored.Decide(cash); value < clearGain*p.value {
		p.rule, p.value = rule, value
	}
}

// next returns the block to move.
func (p *pilot) next(traffic *census.Traffic) (block int) {
	p.followDearest(traffic)
	block, p.rule = p.live.Step(traffic.Totals, p.rule)
	return block
}

func (p *pilot) followDearest(traffic *census.Traffic) {
	last := len(p.stored.Blocks) - 1
	fallen := traffic.Moved[p.stored.Blocks[last]] * p.stored.Leave[last] / p.stored.Flow[last]
	p.rule, p.fallen = p.rule.AfterFall(fallen-p.fallen), fallen
}
