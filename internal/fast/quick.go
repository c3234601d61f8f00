package fast

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/internal/probability"
	"github.com/greenlight/greenlight/rlgl"
)

// solveQuick depletes the cash of a closed block from two starts. It succeeds on a chain that mixes fast.
func (l limits) solveQuick(b *block, tol float64, work *budget) (a answer, ok bool) {
	const (
		reachable = 4e-16 // the least cash that rounding lets a closed block come down to
		close     = 1e-10 // the L1 gap above which solveSlow would do better
		polishes  = 8
	)
	// The twin stops well short of x, or their errors could be alike and cancel in the gap.
	tol = max(min(tol, rlgl.DefaultTol)/50, reachable)
	var d depleter
	x := uniform(b.nodes())
	if !l.settle(&d, b, x, tol, work) {
		return answer{twins: [][]float64{x}, doubtful: true}, false
	}
	twin := shaken(x)
	a.twins = [][]float64{x, twin}
	if !l.settle(&d, b, twin, 20*tol, work) || floats.Distance(x, twin, 1) > close {
		return a, false
	}
	// Cash cancels, so a tiny flow may have no digits. Plain steps rebuild it from the large ones.
	for polish := 0; slices.Contains(x, 0) || relativeGap(x, twin) > l.quickGap; polish++ {
		if polish == polishes || !work.affords(2*b.edges) {
			return a, false
		}
		b.step(x, x)
		b.step(twin, twin)
		work.spend(2 * b.edges)
	}
	return a, true
}

// settle makes flow stationary within tol, or reports false. Either way it leaves a distribution.
func (l limits) settle(d *depleter, b *block, flow []float64, tol float64, work *budget) bool {
	defer probability.Clamp(flow)
	cash := make([]float64, b.nodes())
	// The second round starts from the true imbalance, free of the first one's rounding.
	for _, target := range []float64{1e-6, tol} {
		if !work.affords(b.edges) {
			return false
		}
		b.step(cash, flow)
		floats.Sub(cash, flow)
		work.spend(b.edges)
		if !d.deplete(b, cash, flow, target, l.quickStall, work) {
			return false
		}
	}
	return true
}
