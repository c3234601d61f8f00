// Package rate bounds the cost of any number of blocks by the best rate at which
// an action can gain decades. It touches packages problem and bound.
package rate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Bound holds since no action gains decades more cheaply than on the cash that suits it best.
type Bound struct {
	p                       *problem.Problem
	unitsPerDecade, minStep float64
}

// New returns the bound, in the given units.
func New(p *problem.Problem, units bound.Units) *Bound {
	b := &Bound{p, math.Inf(1), math.Inf(1)}
	top := p.Height(blockmodel.Norm(p.Model.Start())) + bound.HeightMargin
	for action := blockmodel.Action(1); action <= p.Model.All(); action++ {
		cost := float64(units.Of(action))
		b.minStep = min(b.minStep, cost)
		b.unitsPerDecade = min(b.unitsPerDecade, cost/min(top, largestDrop(p, action)))
	}
	return b
}

// largestDrop returns the most decades that the action can take off any cash. It
// is the norm of the inverse on zero sums, which two rows attain, as in
// Dobrushin's coefficient.
func largestDrop(p *problem.Problem, action blockmodel.Action) float64 {
	const worstCondition, margin = 1e8, 1e-6
	matrix := p.Matrix(action)
	var inverse mat.Dense
	if mat.Cond(matrix, 1) > worstCondition || inverse.Inverse(matrix) != nil {
		return math.Inf(1)
	}
	growth := 1.0
	for a := range p.Blocks {
		for b := range a {
			growth = max(growth, floats.Distance(inverse.RawRowView(a), inverse.RawRowView(b), 1)/2)
		}
	}
	return math.Log10(growth) + margin
}

func (b *Bound) At(_ []float64, norm float64) int64 {
	height := b.p.Height(norm) - bound.HeightMargin
	if height <= 0 {
		return 0
	}
	return int64(max(b.minStep, height*b.unitsPerDecade))
}
