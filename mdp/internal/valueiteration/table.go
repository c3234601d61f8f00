// Package valueiteration computes the policy table of three blocks, by backward
// induction on the grid of (z1, z2). It touches packages problem and induction.
package valueiteration

import (
	"math"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/induction"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Table is mdp.Table, which explains its methods.
type Table struct {
	grid   Grid
	axis   z2Axis
	values induction.Values
}

func NewTable(grid Grid) (*Table, error) {
	if err := grid.Check(); err != nil {
		return nil, err
	}
	return &Table{grid, grid.axis(), induction.NewValues(grid.Z1Points, grid.Z2Points)}, nil
}

func (t *Table) Grid() Grid { return t.grid }

func (t *Table) At(row, column int) (action int, value float32) {
	bits := t.values.At(row, column)
	return int(bits & induction.TagMask), math.Float32frombits(bits &^ induction.TagMask)
}

func (t *Table) Set(row, column, action int, value float32) {
	t.values.Set(row, column, math.Float32bits(value)&^induction.TagMask|uint32(action)&induction.TagMask)
}

func (t *Table) Rule(eps float64) blockmodel.Rule {
	actions := blockmodel.ThreeBlockActions()
	return func(cash []float64) blockmodel.Action {
		z1, z2 := blockmodel.Coordinates(cash, eps)
		row, above := split(z1*t.grid.rowsPerDecade(), t.grid.Z1Points)
		action, _ := t.At(row+int(math.Ceil(above)), t.axis.nearest(z2))
		if action == 0 {
			return 0
		}
		return actions[action-1]
	}
}

// ValueAt interpolates along both axes.
func (t *Table) ValueAt(z1, z2 float64) float64 {
	row, up := split(z1*t.grid.rowsPerDecade(), t.grid.Z1Points)
	column, right := t.axis.between(z2)
	along := func(column int) float64 {
		_, below := t.At(row, column)
		_, above := t.At(row+1, column)
		return problem.Blend(float64(below), float64(above), up)
	}
	return problem.Blend(along(column), along(column+1), right)
}
