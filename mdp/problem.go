package mdp

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
)

// problem is a model and an eps, in the forms that the searches need.
type problem struct {
	model  *blockmodel.Model
	exact  *exact.Model
	eps    float64
	blocks int
	// flow[a][b] is what block b gains for each unit that block a moves: P − I.
	flow  [][]float64
	costs []float64
}

func newProblem(model *blockmodel.Model, eps float64) *problem {
	spec := model.Spec()
	p := &problem{model: model, eps: eps, blocks: model.Blocks(), flow: model.Transition()}
	p.exact = exact.NewModel(spec.Sizes, model.Links(), spec.Costs, spec.Cash)
	p.costs = exact.Floats(p.exact.Costs)
	for a, row := range p.flow {
		row[a] = 0
		for b := range row {
			if b != a {
				row[a] -= row[b] // more accurate than P[a][a] − 1
			}
		}
	}
	return p
}

// apply writes the cash after the action into next, and returns its norm.
func (p *problem) apply(next, cash []float64, action blockmodel.Action) (norm float64) {
	next = next[:len(cash)]
	copy(next, cash)
	for rest := uint64(action); rest != 0; rest &= rest - 1 {
		a := bits.TrailingZeros64(rest)
		amount, flow := cash[a], p.flow[a][:len(next)]
		for b := range next {
			next[b] += float64(amount * flow[b])
		}
	}
	return blockmodel.Norm(next)
}

// matrix returns the matrix that the action multiplies a row of cash by.
func (p *problem) matrix(action blockmodel.Action) *mat.Dense {
	matrix := mat.NewDense(p.blocks, p.blocks, nil)
	for block := range p.blocks {
		unit := make([]float64, p.blocks)
		unit[block] = 1
		matrix.SetRow(block, p.model.Apply(unit, action))
	}
	return matrix
}

func (p *problem) cost(action blockmodel.Action) (cost float64) {
	for block, blockCost := range p.costs {
		if action.Has(block) {
			cost += blockCost
		}
	}
	return cost
}

// height returns z1 for a norm, and 0 at or below eps.
func (p *problem) height(norm float64) float64 {
	if norm <= p.eps {
		return 0
	}
	return decades(norm / p.eps)
}

// direction is the z2 of blockmodel.Coordinates, for a known norm.
func direction(cash []float64, norm float64) float64 {
	return (cash[1] - cash[2]) * math.Copysign(2/norm, cash[0])
}
