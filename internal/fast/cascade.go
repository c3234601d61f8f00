package fast

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
)

// cascade solves a chain's strong components in topological order, each fed by the earlier ones.
type cascade struct {
	ctx      context.Context
	parts    *partition
	limits   limits
	settings Settings
	passes   float64 // that each component may take
	used     float64 // edges

	arrived []compensated.Sum // at each node, from the pool and from earlier components
	space   workspace
}

// workspace is the memory for solving one block after another.
type workspace struct {
	block              block
	depleter           depleter
	dense              dense
	inflow, cash, flow []float64
}

// visits returns the expected visits to each node from a jump into pool until
// the next jump. guess may be nil.
func (s *cascade) visits(pool chain.Pool, guess []float64) []float64 {
	c := s.parts.chain
	x := make([]float64, c.Nodes())
	s.arrived = zeroed(s.arrived, c.Nodes())
	for node := range s.arrived {
		s.arrived[node].Add(pool.Share(node))
	}
	for component := range s.parts.components() {
		members := s.parts.members(component)
		if len(members) == 1 {
			x[members[0]] = s.arrived[members[0]].Value() / exit(c, int(members[0]))
		} else {
			s.used += s.solve(component, x, guess, &s.space, s.settings.Workers)
		}
		for _, node := range members {
			targets, weights := c.Graph().Out(int(node))
			scatter(s.arrived, targets, weights, x[node]*c.Follow(int(node)))
			s.used += float64(len(targets))
		}
	}
	return x
}

// exit returns the probability that a step from node does not take a self-loop.
func exit(c *chain.Chain, node int) float64 {
	targets, weights := c.Graph().Out(node)
	away := 0.0
	for k, to := range targets {
		if int(to) != node {
			away += weightAt(weights, k)
		}
	}
	return jumping(c, node) + c.Follow(node)*away
}

// solve sets x on one component, and returns the number of edges used.
func (s *cascade) solve(component int, x, guess []float64, w *workspace, workers int) float64 {
	members, b := s.parts.members(component), &w.block
	w.inflow, w.flow = zeroed(w.inflow, len(members)), zeroed(w.flow, len(members))
	for i, node := range members {
		w.inflow[i] = s.arrived[node].Value()
	}
	// On a scale of 1, the squares that Anderson mixing takes cannot underflow.
	mass := normalise(w.inflow)
	if mass < tiny {
		return 0
	}
	s.parts.extract(component, b, workers, s.limits)
	work := budget{ctx: s.ctx, limit: (s.passes - 1) * float64(b.edges)}
	if len(members) <= s.limits.denseBlock {
		w.solveDense()
		work.spend(b.edges)
	} else {
		w.cash = append(w.cash[:0], w.inflow...)
		if guess != nil && work.affords(b.edges) {
			for i, node := range members {
				w.flow[i] = guess[node] * b.exit[i] / mass
			}
			b.addImbalance(w.cash, w.flow)
			work.spend(b.edges)
		}
		w.solveSparse(s.settings.Tol, s.limits, &work)
	}
	for i, node := range members {
		x[node] = max(w.flow[i], w.inflow[i]) * mass / b.exit[i]
	}
	return work.used
}

func (w *workspace) solveDense() {
	w.dense.reset(w.block.nodes() + 1)
	w.block.eachRate(w.inflow, w.dense.add)
	closed, _ := w.dense.gth()
	w.open(closed)
}

func (w *workspace) solveSparse(tol float64, l limits, work *budget) {
	const margin = 0.9 // leaves room for rounding
	b := &w.block
	if w.depleter.deplete(b, w.cash, w.flow, margin*tol, l.stallSweeps, work) || !work.affords(slowPasses*b.edges) {
		return
	}
	w.open(l.solveSlow(newRates(b, w.inflow), false, work).x)
}

// open sets the flow from the stationary distribution of the closed block,
// whose last state is the outside.
func (w *workspace) open(closed []float64) {
	n := len(w.flow)
	floats.ScaleTo(w.flow, 1/closed[n], closed[:n])
}
