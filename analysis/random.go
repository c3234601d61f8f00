package analysis

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Random covers green lights for one uniformly drawn node a step, on an ergodic
// chain of three or more states. Its rates are by the sweep of N steps.
type Random struct {
	// Mean is the rate of the expected cash, which the expected norm cannot beat.
	Mean *Rate `json:"mean_rate,omitempty"`
	// Bound is exp(−aN), where every entry of P^R is at least Eta. R is the power,
	// up to 64, that gives the best bound. It is nil if P^64 still has a zero.
	Bound *Rate   `json:"bound,omitempty"`
	R     int     `json:"r,omitempty"`
	Eta   float64 `json:"eta,omitempty"`
}

func analyzeRandom(ctx context.Context, p *mat.Dense, values spectrum) (*Random, error) {
	const highestPower = 64 // each power halves the bound's exponent
	nodes, _ := p.Dims()
	n, random := float64(nodes), new(Random)
	lazy := func(value complex128) float64 { return cmplx.Abs(1 - (1-value)/complex(n, 0)) }
	if slowest, known := values.largest(lazy); known {
		random.Mean = rateOfEigenvalue(lazy(slowest), n)
	}
	best, power := 0.0, p
	for r := 1; ctx.Err() == nil; r++ {
		least, greatest := columnRanges(power)
		if a := randomExponent(n, r, slices.Min(least)); a > best {
			best, random.Bound, random.R, random.Eta = a, rateOfDecay(a*n), r, slices.Min(least)
		}
		if r == highestPower || randomExponent(n, r+1, slices.Min(greatest)) <= best {
			break
		}
		power = product(p, power)
	}
	return random, ctx.Err()
}

// randomExponent is a = sup β·min(α, J(β)) over 0 < β < 1/(Nr). As βα rises with
// β and βJ(β) falls, the supremum is where they cross.
func randomExponent(n float64, power int, eta float64) float64 {
	r := float64(power)
	alpha := -math.Log1p(-math.Ldexp(eta, 1-power))
	low, high := 0.0, 1/(n*r)
	for range 60 {
		beta := (low + high) / 2
		if j := (1-2*r*beta)/beta*math.Log1p(2*(1-n*r*beta)/(n-2)) + 2*r*math.Log(n*r*beta); j > alpha {
			low = beta
		} else {
			high = beta
		}
	}
	return low * alpha
}
