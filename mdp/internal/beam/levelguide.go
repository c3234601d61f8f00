package beam

import (
	"math"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Values estimate the cost of finishing, once they are ready.
type Values interface {
	Ready() bool
	Estimate(cash []float64) float64
}

// levelGuide approximates the value function of any number of blocks by a weight for each
// decade of each level. Values, if it has them, know the way to a turnpike, and the weights
// how near to it a state is. It serves one beam.
type levelGuide struct {
	*problem.Problem
	problem.Levels
	tuning
	values Values
	// resolution is the number of cells for a unit of normalised cash.
	resolution float64
	// These hold the levels of the cash last estimated.
	norms, leading, sorted [blockmodel.MaxBlocks]float64
}

func newLevelGuide(p *problem.Problem, t tuning, width int) *levelGuide {
	return &levelGuide{Problem: p, Levels: p.Levels(), tuning: t, resolution: max(1, t.fineness*math.Sqrt(float64(width)))}
}

func (g *levelGuide) estimate(cash []float64, norm float64) (estimate float64) {
	// The weight of each level in the one below, through which its cash must pass. It matters little.
	const carry = 0.55
	norms := g.norms[:]
	g.Norms(cash, norms, g.leading[:], g.sorted[:])
	norms[0] = norm
	owed := 0.0
	for level := len(g.weights) - 1; level >= 0; level-- {
		owed = norms[level] + float64(carry*owed)
		estimate += float64(g.weights[level] * g.Height(owed))
	}
	if g.values != nil {
		estimate += float64(g.trust * g.values.Estimate(cash))
	}
	return estimate
}

// Each level is measured against the one before, so cells get finer near a turnpike.
func (g *levelGuide) cell([]float64) (hash uint64) {
	norms, leading := g.norms[:], g.leading[:]
	mix := func(coordinate float64) { hash = scramble(hash ^ uint64(int64(coordinate*g.resolution))) }
	for level := range g.Blocks - 2 {
		side := math.Copysign(2, leading[level]) * math.Copysign(1, leading[level+1])
		mix(side + math.Abs(leading[level])/(norms[level]+g.Eps))
		mix(g.Height(norms[level]) - g.Height(norms[level+1]))
	}
	return hash
}
