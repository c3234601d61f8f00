package chain

import (
	"fmt"
	"slices"
)

// Continuous returns a chain with the long-run behavior of the continuous-time
// chain whose rates are the weights of g. It is the uniformized chain I + Q/Λ,
// where Λ is a little above the largest total rate out of a state. Self-loops of
// g have no effect, and a state without rates is absorbing.
func Continuous(g *Graph) (*Chain, error) {
	// The margin gives every state a self-loop, so that the chain is aperiodic.
	const margin = 1.0625
	if g.Edges() > MaxEdges-g.Nodes() {
		return nil, fmt.Errorf("rates and states together are more than the limit of %d edges", MaxEdges)
	}
	eachRate := func(visit func(from, to int32, rate float64)) {
		g.eachEdge(func(from, to int32, rate float64) {
			if from != to {
				visit(from, to, rate)
			}
		})
	}
	unit := 0.0 // of time, so that no total rate overflows
	eachRate(func(_, _ int32, rate float64) { unit = max(unit, rate) })
	leaving := make([]float64, g.Nodes())
	eachRate(func(from, _ int32, rate float64) { leaving[from] += rate / unit })
	uniform := margin * max(slices.Max(leaving), 1)
	return Walk(assemble(g.Nodes(), true, g.name, func(emit func(from, to int32, weight float64)) {
		eachRate(func(from, to int32, rate float64) { emit(from, to, rate/unit) })
		for node, rate := range leaving {
			emit(int32(node), int32(node), uniform-rate)
		}
	}))
}
