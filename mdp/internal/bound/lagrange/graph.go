package lagrange

import (
	"math"

	"github.com/greenlight/greenlight/internal/countsort"
)

// Graph relaxes a search for schedules. Its nodes are cells of directions, and a
// move is an action taken in a cell: move = cell·len(Costs) + action. Every real
// schedule is a path from one of Starts whose drops, less the Rest of its last
// cell, add up to at least Height.
type Graph struct {
	Costs []float64
	// Drops holds the most decades that each move can take off.
	Drops []float32
	// A move may lead to any of Targets[First[move]:First[move+1]].
	First, Targets []int32
	// Rest holds, for each cell, the fewest decades by which the norm exceeds
	// the measure in which drops are counted. It may be negative.
	Rest   []float64
	Starts []int32
	Height float64
}

// Cells returns the number of cells.
func (g *Graph) Cells() int { return len(g.Rest) }

// RoundUp returns the least float32 that is not below x.
func RoundUp(x float64) float32 {
	rounded := float32(x)
	if float64(rounded) < x {
		return math.Nextafter32(rounded, math.MaxFloat32)
	}
	return rounded
}

func (g *Graph) targets(move int) []int32 { return g.Targets[g.First[move]:g.First[move+1]] }

// inflows lists the moves that may lead to each cell.
type inflows struct {
	first, moves []int32
}

func (g *Graph) inflows() inflows {
	places := countsort.New[int32](g.Cells())
	for _, target := range g.Targets {
		places.Count(target)
	}
	moves := make([]int32, places.Start())
	for move := range g.Drops {
		for _, target := range g.targets(move) {
			moves[places.Next(target)] = int32(move)
		}
	}
	return inflows{first: places.Offsets(), moves: moves}
}

func (in inflows) into(cell int32) []int32 { return in.moves[in.first[cell]:in.first[cell+1]] }
