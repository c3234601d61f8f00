package mdp

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/blockmodel"
)

// rateBound is a lower bound for any number of blocks: no action gains decades
// more cheaply than on the cash that suits it best.
type rateBound struct {
	p                       *problem
	unitsPerDecade, minStep float64
}

func (p *problem) newRateBound(t tariff) *rateBound {
	b := &rateBound{p, math.Inf(1), math.Inf(1)}
	top := p.height(blockmodel.Norm(p.model.Start())) + heightMargin
	for action := blockmodel.Action(1); action <= p.model.All(); action++ {
		price := float64(t.price(action))
		b.minStep = min(b.minStep, price)
		b.unitsPerDecade = min(b.unitsPerDecade, price/min(top, p.largestDrop(action)))
	}
	return b
}

// largestDrop returns the most decades that the action can take off any cash. It
// is the norm of the inverse on zero sums, which two rows attain, as in
// Dobrushin's coefficient.
func (p *problem) largestDrop(action blockmodel.Action) float64 {
	const worstCondition, margin = 1e8, 1e-6
	matrix := p.matrix(action)
	var inverse mat.Dense
	if mat.Cond(matrix, 1) > worstCondition || inverse.Inverse(matrix) != nil {
		return math.Inf(1)
	}
	growth := 1.0
	for a := range p.blocks {
		for b := range a {
			growth = max(growth, floats.Distance(inverse.RawRowView(a), inverse.RawRowView(b), 1)/2)
		}
	}
	return math.Log10(growth) + margin
}

func (b *rateBound) at(_ []float64, norm float64) int64 {
	height := b.p.height(norm) - heightMargin
	if height <= 0 {
		return 0
	}
	return int64(max(b.minStep, height*b.unitsPerDecade))
}
