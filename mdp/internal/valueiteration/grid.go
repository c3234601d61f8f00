package valueiteration

import (
	"fmt"
	"math"
)

// The limits on a grid.
const (
	maxGridPoints = 250_000_000
	maxZ1Points   = 5_000_000
	maxZ2Points   = 100_001
	// On a finer scale, float64 could not tell so many columns apart.
	minZ2Scale = 1e-9
)

// Grid is mdp.Grid, which explains its fields.
type Grid struct {
	Z1Points, Z2Points      int
	Z1Max, Z2Focus, Z2Scale float64
}

// Z1 returns the coordinate of a row.
func (g Grid) Z1(row int) float64 { return g.Z1Max * (float64(row) / float64(g.Z1Points-1)) }

// Z2 returns the coordinate of a column.
func (g Grid) Z2(column int) float64 {
	axis := g.axis()
	return axis.z2(column)
}

// Column returns the column that is nearest to z2.
func (g Grid) Column(z2 float64) int {
	axis := g.axis()
	return axis.nearest(z2)
}

// Check refuses a grid that is malformed or too large.
func (g Grid) Check() error {
	switch {
	case g.Z1Points < 2:
		return fmt.Errorf("the number of z1 points is %d: it must be at least 2", g.Z1Points)
	case g.Z2Points < 3:
		return fmt.Errorf("the number of z2 points is %d: it must be at least 3", g.Z2Points)
	case g.Z1Points > maxZ1Points || g.Z2Points > maxZ2Points || g.Z1Points*g.Z2Points > maxGridPoints:
		return fmt.Errorf("a grid of %d z1 points by %d z2 points is past the memory limit: at most %d points (1 GB), %d along z1 and %d along z2",
			g.Z1Points, g.Z2Points, maxGridPoints, maxZ1Points, maxZ2Points)
	case !(g.Z1Max > 0 && g.Z1Max <= math.MaxFloat64):
		return fmt.Errorf("the grid ends at z1 = %v, which is not a positive number", g.Z1Max)
	case !(math.Abs(g.Z2Focus) <= 2 && (g.Z2Scale == 0 || (g.Z2Scale >= minZ2Scale && g.Z2Scale <= 1 && g.Z2Points >= len(emptyBlock)))):
		return fmt.Errorf("the grid's columns cannot crowd round z2 = %v on a scale of %v", g.Z2Focus, g.Z2Scale)
	}
	return nil
}

func (g Grid) rowsPerDecade() float64 { return float64(g.Z1Points-1) / g.Z1Max }

func split(position float64, points int) (index int, weight float64) {
	position = min(max(position, 0), float64(points-1))
	index = min(int(position), points-2)
	return index, position - float64(index)
}
