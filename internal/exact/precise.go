package exact

import "math/big"

// Moving cash never enlarges an error in the L1 norm, so a run of ten million
// steps at this precision is still right to about 70 decimal places.
const precisionBits = 256

// Cash below this power of two is dropped, far under the noise of any float64 start. A block that
// moves on and on would otherwise make each addition as long as its exponent is low.
const leastExponent = -2000

// preciseCash is slow, and settles what double-double arithmetic leaves in doubt.
type preciseCash struct {
	transition     [][]*big.Float
	amounts, moved []*big.Float
	term           *big.Float
	steps          int
	// noise is a norm that cannot be told from zero.
	noise float64
}

func (m *Model) newPreciseCash() *preciseCash {
	c := &preciseCash{amounts: precise(m.Start), moved: precise(m.Start), term: new(big.Float).SetPrec(precisionBits)}
	for _, row := range m.Transition {
		c.transition = append(c.transition, precise(row))
	}
	c.noise = 1e-70 * c.round(make([]float64, len(m.Start)))
	return c
}

func (c *preciseCash) move(green uint64) {
	c.steps++
	for a, amount := range c.amounts {
		if green>>a&1 == 1 {
			c.moved[a].Set(amount)
			if amount.MantExp(nil) < leastExponent {
				c.moved[a].SetInt64(0)
			}
			amount.SetInt64(0)
		}
	}
	for a, row := range c.transition {
		if green>>a&1 == 1 {
			for b, probability := range row {
				c.amounts[b].Add(c.amounts[b], c.term.Mul(c.moved[a], probability))
			}
		}
	}
}

// round fills in the cash of each block and returns its L1 norm, each rounded once.
func (c *preciseCash) round(amounts []float64) float64 {
	total := new(big.Float).SetPrec(precisionBits)
	for b, amount := range c.amounts {
		amounts[b], _ = amount.Float64()
		total.Add(total, c.term.Abs(amount))
	}
	norm, _ := total.Float64()
	if norm < c.noise {
		clear(amounts)
		return 0
	}
	return norm
}

func precise(xs []*big.Rat) []*big.Float {
	floats := make([]*big.Float, len(xs))
	for i, x := range xs {
		floats[i] = new(big.Float).SetPrec(precisionBits).SetRat(x)
	}
	return floats
}
