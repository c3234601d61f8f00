package cones

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/greenlight/greenlight/internal/parallel"
	"github.com/greenlight/greenlight/mdp/internal/bound/lagrange"
)

// System is a search for schedules, in two or three coordinates.
type System struct {
	Actions []Matrix
	Costs   []float64
	// Blocks holds the weights that give the cash of each block.
	// Its L1 norm must reach Eps.
	Blocks []Point
	// LeastNorm bounds that norm on the points whose max norm is 1.
	LeastNorm float64
	Start     Point
	Eps       float64
}

// logMargin covers the rounding of a logarithm of up to a few hundred.
const logMargin = 1e-12

// relax returns the graph of the moves between the cells, with drops measured in
// the max norm. It gives up past a number of edges.
func (p *partition) relax(ctx context.Context, s *System, maxEdges int64, workers int) (*lagrange.Graph, bool) {
	moves := len(p.cells) * len(s.Actions)
	g := &lagrange.Graph{Costs: s.Costs, Drops: make([]float32, moves), First: make([]int32, moves+1), Rest: make([]float64, len(p.cells))}
	var doubt Point
	for l, x := range s.Start {
		doubt[l] = rounding * math.Abs(x)
	}
	starts, size := p.around(nil, s.Start, doubt)
	g.Starts, g.Height = starts, math.Log10(size)-math.Log10(s.Eps)-logMargin
	parts := make([][]int32, chunks(len(p.cells)))
	var edges atomic.Int64
	inChunks(len(p.cells), workers, func(chunk, first, end int) {
		targets := make([]int32, 0, (end-first)*len(s.Actions)<<(p.levels-1))
		for index := first; index < end && edges.Load()+int64(len(targets)) <= maxEdges && ctx.Err() == nil; index++ {
			targets = p.appendMoves(targets, g, s, index)
		}
		parts[chunk] = targets
		edges.Add(int64(len(targets)))
	})
	if edges.Load() > maxEdges || ctx.Err() != nil {
		return nil, false
	}
	for move := range moves {
		g.First[move+1] += g.First[move]
	}
	g.Targets = slices.Concat(parts...)
	return g, true
}

// appendMoves fills in a cell's part of the graph, with the count of each move's targets in First.
func (p *partition) appendMoves(targets []int32, g *lagrange.Graph, s *System, index int) []int32 {
	// A drop that ends any run, in any norm, is as good as a larger one.
	fullDrop := g.Height + 20
	c := &p.cells[index]
	g.Rest[index] = math.Log10(p.leastNorm(s, c)) - logMargin
	for action := range s.Actions {
		var least float64
		move, first := index*len(s.Actions)+action, len(targets)
		targets, least = p.image(targets, &s.Actions[action], int(c.face), c.box, 0)
		slices.Sort(targets[first:])
		targets = targets[:first+len(slices.Compact(targets[first:]))]
		g.First[move+1] = int32(len(targets) - first)
		g.Drops[move] = lagrange.RoundUp(min(logMargin-math.Log10(least), fullDrop))
	}
	return targets
}

// leastNorm bounds the norm on a cell by the linear function that it equals at the centre.
func (p *partition) leastNorm(s *System, c *cell) float64 {
	corners := 1 << (p.levels - 1)
	first, last := p.corner(int(c.face), &c.box, 0), p.corner(int(c.face), &c.box, corners-1)
	var slope Point
	scale := 0.0
	for _, weights := range s.Blocks {
		sign := math.Copysign(1, weights.dot(first)+weights.dot(last))
		for l, weight := range weights {
			slope[l] += sign * weight
			scale += math.Abs(weight)
		}
	}
	least := math.Inf(1)
	for index := range corners {
		least = min(least, slope.dot(p.corner(int(c.face), &c.box, index)))
	}
	return max(least-rounding*scale, s.LeastNorm)
}

func (x Point) dot(y Point) float64 {
	return float64(x[0]*y[0]) + float64(x[1]*y[1]) + float64(x[2]*y[2])
}

// A chunk of cells takes some milliseconds, which hides the cost of handing it out.
const chunkCells = 2048

func chunks(cells int) int { return (cells + chunkCells - 1) / chunkCells }

func inChunks(cells, workers int, work func(chunk, first, end int)) {
	parallel.For(chunks(cells), workers, func(chunk int) { work(chunk, chunk*chunkCells, min(cells, (chunk+1)*chunkCells)) })
}
