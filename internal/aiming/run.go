package aiming

import (
	"math"

	"github.com/greenlight/greenlight/blockmodel"
)

// Move is so many steps in a row of the block of a rank.
type Move struct{ Rank, Steps int }

// Run simulates moves on positions, in float64. A move of many steps takes no longer than one.
type Run struct {
	*Frame
	// Work counts the positions updated, over all that the run has simulated.
	Work int64

	eps             float64
	positions, gaps []float64
	// norm is that of the cash, and checked what it was when the gaps were last computed anew.
	norm, checked float64
	cost          float64
	steps         int
	// moves lists those taken, if recording is set.
	moves     []Move
	recording bool
	steering
}

// NewRun returns a simulation that ends at eps.
func (f *Frame) NewRun(eps float64) *Run {
	n := len(f.Blocks)
	// The padding keeps the runs of two workers off one cache line.
	floats := func() []float64 { return make([]float64, n, n+8) }
	return &Run{Frame: f, eps: eps, positions: floats(), gaps: floats(), steering: steering{strides: make([]int, n), strideShares: floats(), negligible: floats()}}
}

// recentre puts the dearest block back at 0, so that the digits of the others do not run out.
func (r *Run) recentre() {
	shift := r.positions[len(r.positions)-1]
	for i := range r.positions {
		r.positions[i] -= shift
	}
	r.rule.Level -= shift
	r.norm = 0
	for i := range r.positions {
		r.gaps[i] = r.gap(r.positions, i)
		r.norm += math.Abs(r.gaps[i] * r.Flow[i])
	}
	r.checked = r.norm
	r.Work += int64(len(r.gaps) * len(r.gaps) / 4)
}

// take makes a move.
func (r *Run) take(m Move) {
	// The updated gaps keep 13 digits over so much of a fall.
	const fallPerCheck = 1e-3
	// Choosing a move takes as long as updating so many positions.
	const overhead = 6
	share := r.Leave[m.Rank]
	if m.Steps == r.strides[m.Rank] {
		share = r.strideShares[m.Rank]
	} else if m.Steps > 1 {
		share = r.share(m)
	}
	fall := share * r.gaps[m.Rank]
	r.positions[m.Rank] -= fall
	r.gaps[m.Rank] -= fall
	norm, gaps := 0.0, r.gaps
	pulls, flows := r.Pull[m.Rank][:len(gaps)], r.Flow[:len(gaps)]
	for j, pull := range pulls {
		gaps[j] += float64(pull * fall)
		norm += math.Abs(gaps[j] * flows[j])
	}
	r.norm = norm
	r.cost += float64(r.Cost[m.Rank] * float64(m.Steps))
	r.steps += m.Steps
	r.Work += int64(len(gaps) + overhead)
	if r.recording {
		r.moves = append(r.moves, m)
	}
	if norm < fallPerCheck*r.checked {
		r.recentre()
	}
}

// share is the part of its gap that a move closes.
func (f *Frame) share(m Move) float64 {
	rate := f.Rate[m.Rank]
	if rate == maxRate {
		rate = -math.Log1p(-f.Leave[m.Rank])
	}
	return -math.Expm1(-float64(m.Steps) * rate)
}

// Plan is an opening of fixed moves, and the rule that finishes the run.
type Plan struct {
	Opening []Move
	Rule    Rule
}

// Simulate returns the cost of the plan from the positions. It is infinite
// if the run passes the ceiling, or the limit on steps.
func (r *Run) Simulate(positions []float64, plan Plan, ceiling float64) float64 {
	r.open(positions, plan)
	if !r.fallTo(r.eps, ceiling) {
		return math.Inf(1)
	}
	return r.cost
}

// open takes the plan's opening from the positions, and hands over to its rule.
func (r *Run) open(positions []float64, plan Plan) {
	copy(r.positions, positions)
	r.cost, r.steps, r.moves = 0, 0, r.moves[:0]
	r.recentre()
	for _, move := range plan.Opening {
		if move.Steps > 0 && r.norm > r.eps {
			r.take(move)
		}
	}
	r.steer(plan.Rule)
}

// fallTo follows the rule, and reports whether the cash falls to the norm within the limits.
func (r *Run) fallTo(norm, ceiling float64) bool {
	for r.cost <= ceiling && r.steps <= blockmodel.StepLimit {
		if r.norm <= norm {
			return true
		}
		r.take(r.next())
	}
	return false
}
