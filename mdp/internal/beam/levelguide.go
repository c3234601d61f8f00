package beam

import (
	"math"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// levelGuide approximates the value function of any number of blocks by a weight
// for each decade of each level.
type levelGuide struct {
	*problem.Problem
	problem.Levels
	tuning
	norms, leading, sorted [blockmodel.MaxBlocks]float64
}

func (g *levelGuide) estimate(cash []float64, norm float64) float64 {
	norms, leading := g.norms[:], g.leading[:]
	g.Norms(cash, norms, leading, g.sorted[:])
	norms[0] = norm
	estimate, owed := 0.0, 0.0
	for level := len(g.weights) - 1; level >= 0; level-- {
		owed = norms[level] + float64(g.carry*owed)
		estimate += float64(g.weights[level] * g.Height(owed))
	}
	return estimate
}

// Each level is measured against the one before, so cells get finer near a turnpike.
func (g *levelGuide) cell(cash []float64) (hash uint64) {
	norms, leading := g.norms[:], g.leading[:]
	g.Norms(cash, norms, leading, g.sorted[:])
	norms[0], leading[0] = blockmodel.Norm(cash), cash[g.Order[0]]
	mix := func(coordinate float64) { hash = scramble(hash ^ uint64(int64(coordinate*g.resolution))) }
	for level := range g.Blocks - 2 {
		side := math.Copysign(2, leading[level]) * math.Copysign(1, leading[level+1])
		mix(side + math.Abs(leading[level])/(norms[level]+g.Eps))
		mix(g.Height(norms[level]) - g.Height(norms[level+1]))
	}
	return hash
}

// Values estimate the cost of finishing, once they are ready.
type Values interface {
	Ready() bool
	Estimate(cash []float64) float64
}

// valueGuide adds values to the level weights. The values know the way to a
// turnpike, and the weights how near to it a state is within a cell.
type valueGuide struct {
	*levelGuide
	values Values
}

func (g *valueGuide) estimate(cash []float64, norm float64) float64 {
	return float64(g.trust*g.values.Estimate(cash)) + g.levelGuide.estimate(cash, norm)
}
