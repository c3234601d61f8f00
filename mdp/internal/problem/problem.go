// Package problem holds a block model and an eps in the forms that all the searches
// and bounds share. It touches no other part of mdp.
package problem

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
)

// Problem is a model and an eps, in the forms that the searches need.
type Problem struct {
	Model  *blockmodel.Model
	Exact  *exact.Model
	Eps    float64
	Blocks int
	// Flow[a][b] is what block b gains for each unit that block a moves: P − I.
	Flow  [][]float64
	Costs []float64
}

// New returns the problem of bringing the model's cash down to eps.
func New(model *blockmodel.Model, eps float64) *Problem {
	spec := model.Spec()
	p := &Problem{Model: model, Eps: eps, Blocks: model.Blocks(), Flow: model.Transition()}
	p.Exact = exact.NewModel(spec.Sizes, model.Links(), spec.Costs, spec.Cash)
	p.Costs = exact.Floats(p.Exact.Costs)
	for a, row := range p.Flow {
		row[a] = 0
		for b := range row {
			if b != a {
				row[a] -= row[b] // more accurate than P[a][a] − 1
			}
		}
	}
	return p
}

// Apply writes the cash after the action into next, and returns its norm.
func (p *Problem) Apply(next, cash []float64, action blockmodel.Action) (norm float64) {
	next = next[:len(cash)]
	copy(next, cash)
	for rest := uint64(action); rest != 0; rest &= rest - 1 {
		a := bits.TrailingZeros64(rest)
		amount, flow := cash[a], p.Flow[a][:len(next)]
		for b := range next {
			next[b] += float64(amount * flow[b])
		}
	}
	return blockmodel.Norm(next)
}

// Matrix returns the matrix that the action multiplies a row of cash by.
func (p *Problem) Matrix(action blockmodel.Action) *mat.Dense {
	matrix := mat.NewDense(p.Blocks, p.Blocks, nil)
	for block := range p.Blocks {
		unit := make([]float64, p.Blocks)
		unit[block] = 1
		matrix.SetRow(block, p.Model.Apply(unit, action))
	}
	return matrix
}

// Cost is a quick sum in float64; the model's own is rounded only once.
func (p *Problem) Cost(action blockmodel.Action) (cost float64) {
	for block, blockCost := range p.Costs {
		if action.Has(block) {
			cost += blockCost
		}
	}
	return cost
}

// Height returns z1 for a norm, and 0 at or below eps.
func (p *Problem) Height(norm float64) float64 {
	if norm <= p.Eps {
		return 0
	}
	return Decades(norm / p.Eps)
}

// Direction is the z2 of blockmodel.Coordinates, for a known norm.
func Direction(cash []float64, norm float64) float64 {
	return (cash[1] - cash[2]) * math.Copysign(2/norm, cash[0])
}

// Blend interpolates from a to b.
func Blend(a, b, weight float64) float64 { return a + float64(weight*(b-a)) }
