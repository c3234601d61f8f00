package fast

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// slowPasses is about the least work for which solveSlow is worth starting.
const slowPasses = 20

// answer is a stationary vector and its twin, which is nil if the vector is exact.
type answer struct {
	x, twin []float64
	// doubtful says that underflow or a lack of budget leaves the error unknown.
	doubtful bool
}

// solveSlow returns the stationary distribution of a chain that mixes slowly.
func (l limits) solveSlow(r *rates, withTwin bool, work *budget) answer {
	core, rounds := l.reduce(r, work)
	a := l.solveCore(core, withTwin, work)
	for _, done := range slices.Backward(rounds) {
		a.x = done.restore(a.x)
		if a.twin != nil {
			a.twin = done.restore(a.twin)
		}
	}
	return a
}

func (l limits) solveCore(core *rates, withTwin bool, work *budget) answer {
	if core.states() <= max(l.denseCore, l.coarsest) {
		x, exact := core.gth(new(dense))
		return answer{x: x, doubtful: !exact}
	}
	h := hierarchy{chains: []*rates{core}, limits: l, work: work}
	a := answer{x: uniform(core.states())}
	h.solve(a.x)
	if withTwin {
		a.twin = shaken(a.x)
		h.solve(a.twin)
	}
	a.doubtful = !h.exact
	return a
}

// The largest L1 distance between distributions, and what rounding alone may leave.
const (
	worstError    = 2
	roundingError = 1e-14
)

// agreed is the relative gap below which twins show that no slow mode is left.
const agreed = 1e-6

// estimate returns the L1 error of a.x, given that both vectors are normalised.
func (a answer) estimate() float64 {
	// Twins may land near each other by chance.
	const safety = 10
	switch {
	case a.doubtful:
		return worstError
	case a.twin == nil:
		return roundingError
	}
	gap := floats.Distance(a.x, a.twin, 1)
	// States that look unlikely but have not settled may hold any mass in truth.
	if relative := relativeGap(a.x, a.twin); !(relative <= agreed) {
		gap = relative
	}
	if !(safety*gap < worstError) {
		return worstError
	}
	return safety*gap + roundingError
}
