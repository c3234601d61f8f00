package beam

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// tuning is one setting of the general beam's guide, with the cost that it reached.
type tuning struct {
	// weights holds the cost of a decade of each level.
	weights []float64
	// resolution is the number of cells per unit of normalised cash.
	resolution float64
	// carry is the weight of each level in the one below, through which its cash must pass.
	carry float64
	// trust is the weight of the cones' values.
	trust float64
	// pooling is the number of cheapest steps to a bucket of the beam.
	pooling float64
	cost    float64
}

// breeder draws tunings. Its medians and spreads only need to cover what the
// best tunings of many models were seen to be: selection does the rest.
type breeder struct {
	*rand.Rand
	levels int
	guided bool
}

// vary multiplies by a log-normal factor.
func (b breeder) vary(x, spread float64) float64 { return x * math.Exp(spread*b.NormFloat64()) }

// fresh returns a tuning in which one level counts most.
func (b breeder) fresh() (t tuning) {
	t.weights = slices.Repeat([]float64{b.vary(0.15, 1.5)}, b.levels)
	t.weights[b.IntN(b.levels)] = 1
	if b.Float64() < 0.7 {
		t.carry = b.vary(0.8, 0.6)
	}
	t.pooling = b.vary(2.5, 0.8)
	return t
}

// mutate varies a tuning, and scales its weights to add up to a cost per decade.
// Coarse cells keep the unlikely states from which a turnpike is reached, and fine
// ones the near twins among which one is lucky, so both are tried throughout.
func (b breeder) mutate(t tuning, costPerDecade float64) tuning {
	t.weights = slices.Clone(t.weights)
	for level, weight := range t.weights {
		t.weights[level] = b.vary(weight, 0.6)
	}
	floats.Scale(costPerDecade/floats.Sum(t.weights), t.weights)
	if b.guided && t.trust == 0 {
		t.trust = b.vary(2, 1)
	}
	t.carry, t.trust = b.vary(t.carry, 0.3), b.vary(t.trust, 0.4)
	t.pooling = b.vary(t.pooling, 0.3)
	switch draw := b.Float64(); {
	case draw < 0.5 && t.resolution > 0:
		t.resolution = max(1, b.vary(t.resolution, 0.4))
	case draw < 0.8:
		t.resolution = max(1, b.vary(2.5, 0.5))
	default:
		t.resolution = max(1, b.vary(200, 1.5))
	}
	return t
}
