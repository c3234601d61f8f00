package policy

import (
	"math"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/compensated"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/rlgl"
)

// partition says which block each node is in.
type partition struct {
	labels []int
	blocks int
}

// reading is the nodes' cash, summed by block.
type reading struct {
	totals []float64
	norm   float64
}

func (p partition) read(state *rlgl.State) reading {
	sums := make([]compensated.Sum, 2*p.blocks)
	totals, norms := sums[:p.blocks], sums[p.blocks:]
	for node, block := range p.labels {
		cash := state.Cash(node)
		totals[block].Add(cash)
		norms[block].Add(math.Abs(cash))
	}
	r := reading{totals: make([]float64, p.blocks)}
	for block := range totals {
		r.totals[block] = totals[block].Value()
		r.norm += norms[block].Value()
	}
	return r
}

// members appends the nodes that the action moves.
func (p partition) members(green []int, action blockmodel.Action) []int {
	for node, block := range p.labels {
		if action.Has(block) {
			green = append(green, node)
		}
	}
	return green
}

// balanced returns the totals without the rounding error of their sum.
func (r reading) balanced() []float64 {
	cash := slices.Clone(r.totals)
	exact.Balance(cash)
	return cash
}
