package policy

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/internal/compensated"
	"github.com/greenlight/greenlight/internal/thinned"
	"github.com/greenlight/greenlight/rlgl"
)

// tracker follows a run on a graph. Until the end, the Positions of its points hold each block's history.
type tracker struct {
	nodes partition
	thinned.List[GraphPoint]
}

func (t *tracker) offer(state *rlgl.State, norm float64) {
	t.Offer(func() GraphPoint { return t.point(state, norm) })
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
	points := append(slices.DeleteFunc(t.Points, func(p GraphPoint) bool { return p.Cost == last.Cost }), last)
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
