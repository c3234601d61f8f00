package cones

import (
	"context"
	"math"

	"github.com/greenlight/greenlight/mdp/internal/bound/lagrange"
)

// relaxation is a lower bound that rises round by round. All that it says holds for
// the schedules that cost less than the last ceiling.
type relaxation struct {
	system  *System
	workers int
	cells   *partition
	edges   int
	result  lagrange.Result
}

// Cost returns the bound for a whole schedule.
func (b *relaxation) Cost() float64 { return b.result.Bound }

// Ready reports whether a round has ended, so that states can be looked up.
func (b *relaxation) Ready() bool { return b.cells != nil }

// maxEdges keeps a graph, with what is derived from it, under 600 MB for three
// blocks, whose cells have few edges each, and under 1.2 GB for four.
func (b *relaxation) maxEdges() int {
	if len(b.system.Blocks) == 3 {
		return 20e6
	}
	return 60e6
}

// Raise runs a round on finer cells, at most growth times as many as before. The
// ceiling is the cost of a known schedule, and must not rise from call to call.
// It returns the work done, in edges looked at, and false if no round could be finished.
func (b *relaxation) Raise(ctx context.Context, ceiling, growth float64) (work int64, finished bool) {
	cells := b.finerCells(ceiling, growth)
	if cells == nil {
		return 0, false
	}
	// Finding where a move leads takes as long as looking at so many edges.
	perMove := int64(40 << (cells.levels - 1))
	moves := int64(len(cells.cells) * len(b.system.Actions))
	work = perMove * moves
	// A move usually touches up to five cells. Far more mean that actions cancel most directions, and that schedules are short.
	const mostPerMove = 20
	g, ok := cells.relax(ctx, b.system, min(int64(b.maxEdges()), mostPerMove*moves), b.workers)
	if !ok || len(g.Starts) == 0 {
		return work, false
	}
	result, ok := lagrange.Climb(ctx, g, ceiling, b.workers)
	if ok {
		b.cells, b.edges, b.result = cells, len(g.Targets), result
	}
	return work + result.Work, ok
}

// finerCells returns nil if there is no room for enough new cells to matter, or no need.
func (b *relaxation) finerCells(ceiling, growth float64) *partition {
	levels := len(b.system.Blocks) - 1
	if !b.Ready() {
		// A few thousand cells take some hundredths of a second.
		first := cuts{10}
		if levels > 2 {
			first = cuts{5, 5}
		}
		return newPartition(levels).refine(func(int) cuts { return first })
	}
	const leastGrowth, spare = 1.2, 0.9
	growth = min(growth, spare*float64(b.maxEdges())/float64(b.edges))
	if growth < leastGrowth || b.result.Bound >= ceiling {
		return nil
	}
	return b.cells.sharpen(&b.result, ceiling, int(growth*float64(len(b.cells.cells))), b.workers)
}

// Rest bounds the cost of the rest of a schedule that has reached a point, each
// of whose coordinates is known to within doubt. It is infinite if no schedule
// under the ceiling passes there.
func (b *relaxation) Rest(point Point, doubt float64) float64 {
	var few [8]int32
	cells, size := b.cells.around(few[:0], point, Point{doubt, doubt, doubt * float64(b.cells.levels-2)})
	if size <= 0 {
		return 0
	}
	height, rest := math.Log10(size/b.system.Eps)-logMargin, math.Inf(1)
	for _, rung := range b.result.Rungs {
		for _, cell := range cells {
			rest = min(rest, float64(rung.Multiplier*height)+float64(rung.Values[cell]))
		}
	}
	return max(0, rest)
}

// estimate is a quick Rest with no margins, to guide a search.
func (b *relaxation) estimate(point Point, height func(size float64) float64) (rest float64) {
	cell, size := b.cells.locate(point)
	rest = math.Inf(1)
	if cell == dropped {
		return rest
	}
	decades := height(size)
	for i := range b.result.Rungs {
		rung := &b.result.Rungs[i]
		if value := float64(rung.Multiplier*decades) + float64(rung.Values[cell]); value < rest {
			rest = value
		}
	}
	return rest
}
