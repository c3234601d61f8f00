package mdp

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/induction"
)

// computeTable runs value iteration, linear in z2 and with z1 rounded up. A step
// that drops less than a row would make the row depend on itself, so it is
// repeated until it has dropped one; an action that never does is no choice there.
func (p *problem) computeTable(ctx context.Context, grid Grid, s Settings) (*Table, error) {
	var actions []*repeatedAction
	for _, action := range blockmodel.ThreeBlockActions() {
		actions = append(actions, p.repeat(action))
	}
	problem := induction.Problem{Rows: grid.Z1Points, Columns: grid.Z2Points, Workers: s.Workers, Progress: s.stage("policy table")}
	for column := range grid.Z2Points {
		for i, action := range actions {
			if move, ok := action.move(grid, column); ok {
				move.Tag = uint8(i + 1)
				problem.Moves = append(problem.Moves, move)
			}
		}
	}
	values, err := problem.Interpolated(ctx)
	if err != nil {
		return nil, err
	}
	return &Table{grid, values}, nil
}

// repeatedAction holds the matrices of an action taken 1, 2, 3... times, with
// counts that then grow by a tenth.
type repeatedAction struct {
	cost     float64
	counts   []int
	matrices []mat.Dense
}

func (p *problem) repeat(action blockmodel.Action) *repeatedAction {
	once := p.matrix(action)
	r := &repeatedAction{cost: p.cost(action)}
	for count := 1; count <= blockmodel.MaxSteps; count += 1 + count/10 {
		var power mat.Dense
		power.Pow(once, count)
		r.counts, r.matrices = append(r.counts, count), append(r.matrices, power)
	}
	return r
}

func (r *repeatedAction) move(grid Grid, column int) (induction.Move, bool) {
	const directionNorm = 2
	cash := mat.NewVecDense(3, blockmodel.Direction(grid.Z2(column)))
	next := mat.NewVecDense(3, nil)
	for i, count := range r.counts {
		next.MulVec(r.matrices[i].T(), cash)
		change, z2 := blockmodel.Coordinates(next.RawVector().Data, directionNorm)
		if drop := math.Min(-change*grid.rowsPerDecade(), float64(grid.Z1Points)); drop >= 1 {
			from, weight := grid.between(z2)
			return induction.Move{Column: column, From: from, Weight: weight, Drop: int(drop), Cost: r.cost * float64(count)}, true
		}
	}
	return induction.Move{}, false
}
