package mdp

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
)

// Policy is a function from any cash to an action, for any number of blocks. It is the
// rollout policy over a family of aiming rules: it simulates them from the cash, and acts on the cheapest.
// An aiming rule lets the dear blocks meet at one position, while a few cheap ones stand
// off and then take off the remaining decades. See [Policy.Positions].
//
// A Policy needs no search and no table, never changes, and is safe for concurrent use.
type Policy struct{ rollout aiming.Policy }

// NewPolicy returns the policy that brings the model's cash down to eps. It fails for one
// block, and for a model whose blocks' probabilities differ by some hundred powers of ten.
func NewPolicy(model *blockmodel.Model, eps float64) (*Policy, error) {
	if err := blockmodel.CheckEps(eps); err != nil {
		return nil, err
	}
	frame := aiming.NewFrame(model)
	if frame == nil {
		return nil, errors.New("the model has no positions: that needs two blocks or more, whose probabilities differ by less than 1e100")
	}
	return &Policy{aiming.Policy{Frame: frame, Eps: eps}}, nil
}

// Action returns the action for the given block totals, which sum to zero. It is 0 if they are
// within eps. A call takes about a millisecond for eight blocks, and up to a second for 64.
func (p *Policy) Action(cash []float64) (blockmodel.Action, error) {
	if err := p.check(cash); err != nil {
		return 0, err
	}
	return p.Rule()(cash), nil
}

// Rule returns a rule for one run. Its first action is that of [Policy.Action]. To save time it
// then keeps to the aiming rule that it chose, and looks for a cheaper one only now and then.
// It stops early on a model so extreme that positions in float64 cannot follow the cash.
func (p *Policy) Rule() blockmodel.Rule { return p.rollout.Follow(nil) }

// Positions returns where each block stands. Write the cash as h(I − P), so that h is what each block
// has still to move. A block's position is its h over its stationary probability, less that of the
// block that is dearest to move. A green block steps toward a weighted mean of the others, and a run
// ends when all positions agree.
func (p *Policy) Positions(cash []float64) ([]float64, error) {
	if err := p.check(cash); err != nil {
		return nil, err
	}
	return p.rollout.ByBlock(p.rollout.Positions(cash)), nil
}

func (p *Policy) check(cash []float64) error {
	const roundingAllowed = 1e-9
	if len(cash) != len(p.rollout.Blocks) {
		return fmt.Errorf("cash has %d entries for %d blocks", len(cash), len(p.rollout.Blocks))
	}
	if total, norm := floats.Sum(cash), blockmodel.Norm(cash); !(math.Abs(total) <= roundingAllowed*norm && norm < math.Inf(1)) {
		return fmt.Errorf("cash sums to %.6g: the block totals must be finite, and sum to zero", total)
	}
	return nil
}
