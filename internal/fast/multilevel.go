package fast

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// hierarchy solves a chain by multilevel aggregation: Gauss-Seidel settles the
// states within each aggregate, and a coarser chain settles the aggregates.
type hierarchy struct {
	chains []*rates // from fine to coarse
	levels []*level // for all chains but the last
	dense  dense
	exact  bool // no rate that matters has underflowed
	limits limits
	work   *budget
}

// build chooses the aggregates by the flows at x.
func (h *hierarchy) build(x []float64) {
	h.chains, h.levels = h.chains[:1], nil
	for r := h.chains[0]; r.states() > h.limits.coarsest; {
		h.work.spend(4 * r.edges())
		l, next := r.coarsen(x)
		h.chains, h.levels = append(h.chains, next), append(h.levels, l)
		r, x = next, l.mass
	}
}

// cycle improves x on the chain at the given height and all coarser ones.
func (h *hierarchy) cycle(height int, x []float64) {
	r := h.chains[height]
	if height == len(h.levels) {
		var solved []float64
		solved, h.exact = r.gth(&h.dense)
		floats.ScaleTo(x, floats.Sum(x), solved)
		return
	}
	l, next := h.levels[height], h.chains[height+1]
	for state := range x {
		r.relax(x, state)
	}
	l.restrict(x, next)
	h.cycle(height+1, l.mass)
	// A second visit makes up for the crude aggregates, where it is cheap.
	if height+1 < len(h.levels) && 2*next.edges() < r.edges() {
		h.cycle(height+1, l.mass)
	}
	l.prolong(x)
	for state := len(x) - 1; state >= 0; state-- {
		r.relax(x, state)
	}
	h.work.spend(3 * r.edges())
}

// iterate runs cycles on x, mixed in logarithms so that x stays positive, until
// a cycle changes no entry by more than the factor 1+tol. It returns the last change.
func (h *hierarchy) iterate(x []float64, cycles int, tol float64) (change float64) {
	n := len(x)
	before, gain, move := make([]float64, n), make([]float64, n), make([]float64, n)
	var mixer anderson
	var past trail
	change = math.Inf(1)
	for count := 0; count < cycles && h.work.affords(3*h.chains[0].edges()); count++ {
		copy(before, x)
		h.cycle(0, x)
		normalise(x)
		change = relativeGap(x, before)
		h.work.report("aggregating", change, tol)
		if change <= tol || count == cycles-1 {
			break
		}
		for i := range x {
			gain[i] = 0
			if x[i] > negligible && before[i] > negligible {
				gain[i] = math.Log(x[i] / before[i])
			}
		}
		if count == 0 || change > 0.5 {
			// Far from the answer a cycle is too far from linear to be mixed.
			mixer = anderson{}
			past.restart(gain)
			clear(move)
			continue
		}
		floats.Add(move, gain)
		p := past.record(move, gain)
		weights := mixer.weights(&p)
		clear(move)
		past.takeBack(move, &past.moves, &weights)
		for i := range x {
			move[i] = min(max(move[i], -2), 2)
			x[i] = max(x[i]*math.Exp(move[i]), tiny)
		}
		normalise(x)
	}
	return change
}

// solve improves x until it settles, choosing new aggregates from time to time.
func (h *hierarchy) solve(x []float64) {
	const settled = 1e-13
	for _, cycles := range []int{3, 10, 60, 150, 300} {
		h.build(x)
		if h.iterate(x, cycles, settled) <= settled || !h.work.affords(7*h.chains[0].edges()) {
			return
		}
	}
}
