package analysis

import "math"

// Rate is a speed of exponential convergence, by some unit of work.
type Rate struct {
	// Factor multiplies the cash in each unit. A very slow rate rounds to 1.
	Factor float64 `json:"factor"`
	// PerDecade is how many units cut the cash tenfold.
	PerDecade float64 `json:"per_decade"`
}

// rateOfEigenvalue is the rate by so many steps, or nil if rounding could explain the gap to 1.
func rateOfEigenvalue(modulus, steps float64) *Rate {
	if modulus > 1-1e-12 {
		return nil
	}
	return rateOfLoss(1-modulus, 1/steps)
}

// rateOfLoss is the rate at which the given share of the cash goes in so many units.
func rateOfLoss(share, units float64) *Rate { return rateOfDecay(-math.Log1p(-min(share, 1)) / units) }

// rateOfDecay is the rate with the factor exp(−decay).
func rateOfDecay(decay float64) *Rate {
	if !(decay > 1e-300) {
		return nil
	}
	return &Rate{Factor: math.Exp(-decay), PerDecade: math.Ln10 / decay}
}
