package lagrange

import (
	"context"
	"math"
)

// policy is Howard's policy iteration for the problem in which each decade earns
// a multiplier and a run may stop anywhere. A cycle that would earn more than it costs
// lowers the multiplier to its own rate.
type policy struct {
	*Graph
	live []int32
	// next is the cell that the chosen move leads to, or stop.
	move, next []int32
	// value is infinite in the cells that are not live.
	value      []float64
	multiplier float64
	// cycle is the one that set the multiplier, if any did.
	cycle []int32
	marks []uint8
	stack []int32
	// swept counts the visits to cells.
	swept int64
}

const stop = -1

// tolerance is the share of a move's cost that an improvement must save, and so
// the share of the bound that is given up. Chasing less takes many more sweeps.
const tolerance = 1e-4

func newPolicy(g *Graph) *policy {
	n := g.Cells()
	p := &policy{Graph: g, live: make([]int32, n), move: make([]int32, n), next: make([]int32, n),
		value: make([]float64, n), marks: make([]uint8, n)}
	for cell := range n {
		p.live[cell], p.next[cell] = int32(cell), stop
	}
	return p
}

func (p *policy) isLive(cell int32) bool { return !math.IsInf(p.value[cell], 1) }

// remove takes cells out of the problem.
func (p *policy) remove(gone func(cell int32) bool) {
	kept := p.live[:0]
	for _, cell := range p.live {
		if gone(cell) {
			p.value[cell] = math.Inf(1)
		} else {
			kept = append(kept, cell)
		}
	}
	p.live = kept
	for _, cell := range kept {
		if next := p.next[cell]; next != stop && !p.isLive(next) {
			p.next[cell] = stop
		}
	}
}

// solve seeks the highest multiplier up to limit at which no cycle gains, and the values at it.
func (p *policy) solve(ctx context.Context, limit float64) bool {
	const maxIterations = 1000 // a few dozen are usual
	p.multiplier, p.cycle = limit, nil
	for iteration := range maxIterations {
		if !p.evaluate() {
			p.evaluate() // at the lower multiplier, with no cycle left
		}
		if !p.improve(iteration%2 == 1) {
			return true
		}
		if ctx.Err() != nil {
			break
		}
	}
	return false
}

// improve is a Gauss-Seidel sweep. It reports whether any choice changed.
func (p *policy) improve(backward bool) (changed bool) {
	actions, value := len(p.Costs), p.value
	for i, cell := range p.live {
		if backward {
			cell = p.live[len(p.live)-1-i]
		}
		best := value[cell]
		if stopping := p.multiplier * p.Rest[cell]; stopping < best {
			best, p.next[cell], changed = stopping, stop, true
		}
		base := int(cell) * actions
		first, drops := p.First[base:][:actions+1], p.Drops[base:][:actions]
		for action, cost := range p.Costs {
			weight := cost - float64(p.multiplier*float64(drops[action]))
			needed := best - weight - float64(cost*tolerance/2)
			for _, target := range p.Targets[first[action]:first[action+1]] {
				if value[target] < needed {
					needed, best = value[target], weight+value[target]
					p.move[cell], p.next[cell], changed = int32(base+action), target, true
				}
			}
		}
		value[cell] = best
	}
	p.swept += int64(len(p.live))
	return changed
}

// evaluate computes the values of the choices. It cuts any cycle among them, and
// reports false if one has lowered the multiplier.
func (p *policy) evaluate() bool {
	const unseen, open, closed = 0, 1, 2
	for _, cell := range p.live {
		p.marks[cell] = unseen
	}
	multiplier := p.multiplier
	for _, cell := range p.live {
		path := p.stack[:0]
		for ; cell != stop && p.marks[cell] == unseen; cell = p.next[cell] {
			p.marks[cell] = open
			path = append(path, cell)
		}
		if cell != stop && p.marks[cell] == open {
			p.cut(path, cell)
		}
		for i := len(path) - 1; i >= 0; i-- {
			cell := path[i]
			p.marks[cell], p.value[cell] = closed, multiplier*p.Rest[cell]
			if next := p.next[cell]; next != stop {
				p.value[cell] = p.cost(p.move[cell]) - float64(multiplier*float64(p.Drops[p.move[cell]])) + p.value[next]
			}
		}
		p.stack = path
	}
	return multiplier == p.multiplier
}

func (g *Graph) cost(move int32) float64 { return g.Costs[uint32(move)%uint32(len(g.Costs))] }

// cut opens the cycle that starts at entry and ends the path.
func (p *policy) cut(path []int32, entry int32) {
	first := len(path) - 1
	for path[first] != entry {
		first--
	}
	var cost, drop float64
	for _, cell := range path[first:] {
		cost += p.cost(p.move[cell])
		drop += float64(p.Drops[p.move[cell]])
	}
	if drop*p.multiplier > cost {
		p.multiplier, p.cycle = cost/drop, append(p.cycle[:0], path[first:]...)
	}
	p.next[path[len(path)-1]] = stop
}

// path is a run of chosen moves to its stop, with the decades that it takes off the norm.
type path struct {
	cells         []int32
	cost, decades float64
}

func (p *policy) follow(cell int32) (run path) {
	for ; p.next[cell] != stop; cell = p.next[cell] {
		run.cells = append(run.cells, cell)
		run.cost += p.cost(p.move[cell])
		run.decades += float64(p.Drops[p.move[cell]])
	}
	run.cells = append(run.cells, cell)
	run.decades -= p.Rest[cell]
	return run
}
