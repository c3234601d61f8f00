package mdp

import (
	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/valueiteration"
)

// The paper's grid.
const (
	DefaultZ1Points = 14000
	DefaultZ2Points = 321
)

// Grid has evenly spaced rows from z1 = 0 to Z1Max, and columns from z2 = −2 to 2.
// [Grid.Z2] says where the columns are: they need not be evenly spaced.
type Grid struct {
	Z1Points int     `json:"z1_points"`
	Z2Points int     `json:"z2_points"`
	Z1Max    float64 `json:"z1_max"`
	// If Z2Scale is not 0, the columns crowd round Z2Focus. Their spacing is in
	// proportion to √(d² + Z2Scale²), for their distance d from it, capped at 1/4.
	// One column then stands on z2 = −1, and one on z2 = 1.
	Z2Focus float64 `json:"z2_focus,omitempty"`
	Z2Scale float64 `json:"z2_scale,omitempty"`
}

// Z1 returns the coordinate of a row.
func (g Grid) Z1(row int) float64 { return valueiteration.Grid(g).Z1(row) }

// Z2 returns the coordinate of a column.
func (g Grid) Z2(column int) float64 { return valueiteration.Grid(g).Z2(column) }

// Column returns the column that is nearest to z2.
func (g Grid) Column(z2 float64) int { return valueiteration.Grid(g).Column(z2) }

// Table is the policy of a three-block model on a grid. Its values come from
// interpolation: they guide a search, but no schedule need attain them.
type Table struct{ cells valueiteration.Table }

// NewTable returns a table of zeros, to be filled by Set from a stored policy.
func NewTable(grid Grid) (*Table, error) {
	cells, err := valueiteration.NewTable(valueiteration.Grid(grid))
	if err != nil {
		return nil, err
	}
	return &Table{*cells}, nil
}

// Grid returns the table's grid.
func (t *Table) Grid() Grid { return Grid(t.cells.Grid()) }

// At returns the best action at a grid point, by its number in
// [blockmodel.ThreeBlockActions] from 1, and the cost still to pay. In row 0 the
// run is over, and both are 0.
func (t *Table) At(row, column int) (action int, value float32) { return t.cells.At(row, column) }

// Set stores what At returns. A value keeps 21 significant bits.
func (t *Table) Set(row, column, action int, value float32) { t.cells.Set(row, column, action, value) }

// Rule returns the bare table's rule: the action at the grid point nearest in z2
// and next above in z1. On a coarse grid it need not converge.
func (t *Table) Rule(eps float64) blockmodel.Rule { return t.cells.Rule(eps) }
