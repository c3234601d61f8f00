package policy

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/internal/compensated"
	"github.com/greenlight/greenlight/rlgl"
)

// tracker keeps evenly spaced points of a run whose length is not known in advance.
// Until the end, their Positions hold each block's history.
type tracker struct {
	nodes         partition
	points        []GraphPoint
	offered, skip int
}

func (t *tracker) offer(state *rlgl.State, norm float64) {
	const most = 2000
	if len(t.points) == most {
		for k := range most / 2 {
			t.points[k] = t.points[2*k]
		}
		t.points, t.skip = t.points[:most/2], 2*t.skip+1
	}
	if t.offered%(t.skip+1) == 0 {
		t.points = append(t.points, t.point(state, norm))
	}
	t.offered++
}

func (t *tracker) point(state *rlgl.State, norm float64) GraphPoint {
	sums := make([]compensated.Sum, t.nodes.blocks)
	for node, block := range t.nodes.labels {
		sums[block].Add(state.History(node))
	}
	p := GraphPoint{Cost: state.Cost(), Cash: norm}
	for _, sum := range sums {
		p.Positions = append(p.Positions, sum.Value())
	}
	return p
}

func (t *tracker) end(state *rlgl.State) []GraphPoint {
	last := t.point(state, state.Norm())
	points := append(slices.DeleteFunc(t.points, func(p GraphPoint) bool { return p.Cost == last.Cost }), last)
	final := slices.Clone(last.Positions)
	total := floats.Sum(final)
	for _, p := range points {
		for block, history := range p.Positions {
			if final[block] != 0 { // else the block has no nodes
				p.Positions[block] = (final[block] - history) / final[block] * total
			}
		}
	}
	return points
}
