package mdp

import (
	"math"
	"math/big"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
)

// tariff prices the blocks in whole units, so that bounds add up without rounding.
type tariff struct {
	unit   *big.Rat
	blocks []int64
}

// newTariff takes as unit the greatest common divisor of the costs, so that ties
// are exact. If that is too fine for costs up to ceiling, they are rounded down.
func (p *problem) newTariff(ceiling float64) tariff {
	const maxUnits = 1 << 30
	t := tariff{unit: new(big.Rat)}
	for _, cost := range p.exact.Costs {
		a, b := new(big.Int).Mul(t.unit.Num(), cost.Denom()), new(big.Int).Mul(cost.Num(), t.unit.Denom())
		t.unit.SetFrac(a.GCD(nil, nil, a, b), b.Mul(t.unit.Denom(), cost.Denom()))
	}
	if finest := new(big.Rat).SetFloat64(ceiling / maxUnits); t.unit.Cmp(finest) < 0 {
		t.unit = finest
	}
	for _, cost := range p.exact.Costs {
		t.blocks = append(t.blocks, int64(min(maxUnits+1, math.Floor(exact.Float(new(big.Rat).Quo(cost, t.unit))))))
	}
	return t
}

func (t tariff) price(action blockmodel.Action) (units int64) {
	for block, blockUnits := range t.blocks {
		if action.Has(block) {
			units += blockUnits
		}
	}
	return units
}

func (t tariff) cost(units int64) float64 {
	return exact.Float(new(big.Rat).Mul(big.NewRat(units, 1), t.unit))
}

// mostBelow returns the most units that a schedule cheaper than cost can have.
func (t tariff) mostBelow(cost float64) int64 {
	units := int64(cost/exact.Float(t.unit)) + 1
	for t.cost(units) >= cost {
		units--
	}
	return units
}
