package valueiteration

import (
	"math"

	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Further than this from the focus, crowded columns are evenly spaced, which
// leaves about half of them for the rest of the axis. Stored policies depend on it.
const crowdedReach = 0.25

// emptyBlock lists the z2 at which a block holds no cash. That block's moves lead
// there and never past it, so a column must stand on each, or interpolation would
// leak across.
var emptyBlock = [...]float64{-2, -1, 1, 2}

// z2Axis places the columns of a grid. Between two entries of emptyBlock, crowded
// columns are evenly spaced on a stretched axis.
type z2Axis struct {
	points       int
	focus, scale float64
	// The column of each entry of emptyBlock, and its place on the stretched axis.
	columns [len(emptyBlock)]int
	places  [len(emptyBlock)]float64
}

func (g Grid) axis() z2Axis {
	a := z2Axis{points: g.Z2Points, focus: g.Z2Focus, scale: g.Z2Scale}
	if a.scale == 0 {
		return a
	}
	for i, z2 := range emptyBlock {
		a.places[i] = a.stretch(z2)
	}
	const end = len(emptyBlock) - 1
	for i := 1; i <= end; i++ {
		share := (a.places[i] - a.places[0]) / (a.places[end] - a.places[0])
		column := int(math.Round(share * float64(a.points-1)))
		a.columns[i] = min(max(column, a.columns[i-1]+1), a.points-1-(end-i))
	}
	return a
}

func (a *z2Axis) z2(column int) float64 {
	if a.scale == 0 {
		return float64(4*column-2*(a.points-1)) / float64(a.points-1)
	}
	i := 0
	for i+1 < len(emptyBlock) && column >= a.columns[i+1] {
		i++
	}
	if column == a.columns[i] || i+1 == len(emptyBlock) {
		return emptyBlock[i]
	}
	share := float64(column-a.columns[i]) / float64(a.columns[i+1]-a.columns[i])
	return a.unstretch(problem.Blend(a.places[i], a.places[i+1], share))
}

// between returns the column to the left of z2, and the weight of the next one.
func (a *z2Axis) between(z2 float64) (column int, weight float64) {
	if a.scale == 0 {
		return split((z2+2)/4*float64(a.points-1), a.points)
	}
	i := 0
	for i+2 < len(emptyBlock) && z2 >= emptyBlock[i+1] {
		i++
	}
	share := (a.stretch(z2) - a.places[i]) / (a.places[i+1] - a.places[i])
	return split(problem.Blend(float64(a.columns[i]), float64(a.columns[i+1]), share), a.points)
}

func (a *z2Axis) nearest(z2 float64) int {
	column, weight := a.between(z2)
	return column + int(math.Round(weight))
}

func (a *z2Axis) stretch(z2 float64) float64 {
	distance := z2 - a.focus
	near := min(max(distance, -crowdedReach), crowdedReach)
	return math.Asinh(near/a.scale) + (distance-near)/math.Hypot(crowdedReach, a.scale)
}

func (a *z2Axis) unstretch(place float64) (z2 float64) {
	edge := math.Asinh(crowdedReach / a.scale)
	near := min(max(place, -edge), edge)
	return a.focus + float64(a.scale*math.Sinh(near)) + float64((place-near)*math.Hypot(crowdedReach, a.scale))
}
