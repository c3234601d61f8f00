package bound

import (
	"math"
	"math/big"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Units counts the costs in whole units, so that bounds add up without rounding.
type Units struct {
	unit   *big.Rat
	blocks []int64
	// whole is set if no cost had to be rounded.
	whole bool
	// perCost is a little less than the units in a cost of 1.
	perCost float64
}

// maxUnits leaves room for a step more in the 32 bits of a table's value.
const maxUnits = 1 << 30

// NewUnits takes as unit the greatest common divisor of the costs, so that ties
// are exact. If that is too fine for costs up to ceiling, they are rounded down.
func NewUnits(p *problem.Problem, ceiling float64) Units {
	u := Units{unit: new(big.Rat), whole: true}
	for _, cost := range p.Exact.Costs {
		a, b := new(big.Int).Mul(u.unit.Num(), cost.Denom()), new(big.Int).Mul(cost.Num(), u.unit.Denom())
		u.unit.SetFrac(a.GCD(nil, nil, a, b), b.Mul(u.unit.Denom(), cost.Denom()))
	}
	if finest := new(big.Rat).SetFloat64(ceiling / maxUnits); u.unit.Cmp(finest) < 0 {
		u.unit, u.whole = finest, false
	}
	for _, cost := range p.Exact.Costs {
		units := new(big.Rat).Quo(cost, u.unit)
		floor := new(big.Rat).SetInt(new(big.Int).Quo(units.Num(), units.Denom()))
		u.blocks = append(u.blocks, int64(min(maxUnits+1, exact.Float(floor))))
	}
	const rounding = 1e-12
	u.perCost = (1 - rounding) / exact.Float(u.unit)
	return u
}

// Of returns the units that an action costs.
func (u Units) Of(action blockmodel.Action) (units int64) {
	for block, blockUnits := range u.blocks {
		if action.Has(block) {
			units += blockUnits
		}
	}
	return units
}

// Cost converts units back.
func (u Units) Cost(units int64) float64 {
	return exact.Float(new(big.Rat).Mul(big.NewRat(units, 1), u.unit))
}

// AtLeast returns the fewest units that bound a schedule of at least that cost.
func (u Units) AtLeast(cost float64) int64 {
	units := min(cost*u.perCost, maxUnits+1)
	if u.whole {
		return int64(math.Ceil(units))
	}
	return int64(units)
}

// MostBelow returns the most units that a schedule cheaper than cost can have.
func (u Units) MostBelow(cost float64) int64 {
	units := int64(cost/exact.Float(u.unit)) + 1
	for u.Cost(units) >= cost {
		units--
	}
	return units
}

// CostAtStart returns what a bound in these units says of a whole run.
func (u Units) CostAtStart(p *problem.Problem, b Admissible) float64 {
	start := p.Model.Start()
	return u.Cost(b.At(start, blockmodel.Norm(start)))
}
