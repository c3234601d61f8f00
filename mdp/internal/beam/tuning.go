package beam

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// tuning is one setting of the level guide and its beam. The medians and spreads
// only need to cover the best tunings of many models: selection does the rest.
type tuning struct {
	// weights holds the cost of a decade of each level.
	weights []float64
	// fineness is the number of cells for a unit of normalised cash, over the root of the beam's width. Coarse cells keep
	// the unlikely states from which a turnpike is reached, and fine ones the near twins among which one is lucky.
	fineness float64
	// trust is the weight of the values.
	trust float64
	// pooling is the number of cheapest steps to a bucket.
	pooling float64
}

// From this fineness on hardly two states share a cell, so the beam does without.
const finest = 100

func freshTuning(s *search.State, random *rand.Rand) tuning {
	t := tuning{fineness: []float64{0.3, 1, 4, 30, 4 * finest}[random.IntN(5)], trust: 1.3, pooling: 2}
	if random.IntN(2) == 0 {
		t.weights = aimingWeights(s.Problem)
	} else {
		t.weights = steadyWeights(s, random.IntN(s.Blocks-1))
	}
	return t.varied(random)
}

// aimingWeights suit a run that aims, as the aiming rule does. A level is then lowered by corrections
// of its cheapest block, and with luck one step gains about two decades.
func aimingWeights(p *problem.Problem) (weights []float64) {
	const stepsPerDecade = 0.45
	order := p.Levels().Order
	for _, block := range order[:p.Blocks-1] {
		weights = append(weights, stepsPerDecade*p.Costs[block])
	}
	// The cheapest block needs no aim, and a step takes off about the share of its cash that it sends.
	weights[0] /= -p.Flow[order[0]][order[0]]
	return weights
}

// steadyWeights suit a run in which one level pays for most of each decade, at the rate of the best schedule.
func steadyWeights(s *search.State, level int) []float64 {
	const others = 0.2
	weights := slices.Repeat([]float64{others}, s.Blocks-1)
	weights[level] = 1
	floats.Scale(s.Best.Cost/max(s.Height(blockmodel.Norm(s.Best.Cash[0])), 1)/floats.Sum(weights), weights)
	return weights
}

func (t tuning) varied(random *rand.Rand) tuning {
	vary := func(x, spread float64) float64 { return x * math.Exp(spread*random.NormFloat64()) }
	varied := tuning{fineness: vary(t.fineness, 0.4), trust: vary(t.trust, 0.4), pooling: vary(t.pooling, 0.3)}
	for _, weight := range t.weights {
		varied.weights = append(varied.weights, vary(weight, 0.5))
	}
	return varied
}
