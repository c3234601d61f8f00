package steer

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/steer/internal/census"
)

// gauge follows the total and the absolute cash of each block, without a look at every node after every sweep.
type gauge struct {
	*census.Traffic
	norms []float64
	// scanned is the norm at the last look at all nodes.
	scanned float64
}

func newGauge(p *census.Partition, state *rlgl.State) *gauge {
	// A warm start may leave whole blocks without history, and their edges must still count.
	trace := 1e-12 / float64(len(p.Labels))
	weight := func(node int) float64 { return max(state.History(node), trace) }
	g := &gauge{Traffic: p.NewTraffic(weight), norms: make([]float64, len(p.Members))}
	g.scanAll(state)
	return g
}

// update looks at the block that has just moved, or at all once the others' norms may be stale.
func (g *gauge) update(state *rlgl.State, block int) {
	// The second limit keeps the rounding of the running totals far below the cash.
	const mostStirred, mostFall = 0.03, 0.1
	g.scan(state, block)
	if norm := g.norm(); g.Stirred > mostStirred*norm || norm < mostFall*g.scanned {
		g.scanAll(state)
	}
}

func (g *gauge) scanAll(state *rlgl.State) {
	clear(g.Totals)
	clear(g.norms)
	for node, block := range g.Labels {
		cash := state.Cash(node)
		g.Totals[block] += cash
		g.norms[block] += math.Abs(cash)
	}
	g.Stirred, g.scanned = 0, g.norm()
}

func (g *gauge) scan(state *rlgl.State, block int) {
	total, norm := 0.0, 0.0
	for _, node := range g.Members[block] {
		cash := state.Cash(int(node))
		total += cash
		norm += math.Abs(cash)
	}
	g.Totals[block], g.norms[block] = total, norm
}

func (g *gauge) norm() float64 { return floats.Sum(g.norms) }

// noisiest returns the block to clean, if noise is too much of all cash for the totals to say where the
// blocks stand. Noise is cash of both signs within a block, which every move leaves in the blocks that it reaches.
func (g *gauge) noisiest() (block int, tooNoisy bool) {
	// From 0.3 to 0.6 the passes differ by about 5% on fifteen clustered graphs.
	const mostNoise = 0.45
	noise, best := 0.0, 0.0
	for b, norm := range g.norms {
		own := max(0, norm-math.Abs(g.Totals[b]))
		noise += own
		// By noise alone the dearest block would be swept too often, and by noise per edge the cheapest.
		if merit := own / math.Sqrt(g.Costs[b]); merit > best {
			block, best = b, merit
		}
	}
	return block, noise > mostNoise*g.norm()
}
