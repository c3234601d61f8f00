package continuous

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/internal/aiming"
)

// task is what all plans from one start have in common.
type task struct {
	aiming.Policy
	start []float64
	// scale is the cost of a known schedule, which makes the objective about 1.
	scale float64
}

// relaxation is a plan with fractional steps, and the state of its optimisation.
type relaxation struct {
	task
	// The lever is the first so many ranks, and pays pace for each factor of e.
	lever int
	pace  float64
	// efforts lists the blocks by rank, sweep after sweep.
	efforts []float64
	// Each dear block's miss has a Lagrange multiplier, and a quadratic penalty.
	multipliers, penalties []float64

	// cost and misses are those of the last evaluation, and work counts the efforts evaluated.
	cost   float64
	misses []float64
	work   int64

	positions, adjoint, gaps, kept []float64
}

// lagrangian returns the augmented Lagrangian at the efforts, and fills in its gradient.
func (r *relaxation) lagrangian(gradient []float64) float64 {
	r.work += int64(len(r.efforts))
	spent := r.forward()
	value := spent/r.scale + r.terminal()
	r.cost += spent
	r.backward(gradient)
	return value
}

// forward makes the moves, and returns their cost.
func (r *relaxation) forward() (spent float64) {
	n := len(r.start)
	r.positions = append(r.positions[:0], r.start...)
	r.gaps, r.kept = r.gaps[:0], r.kept[:0]
	for sweep := range slices.Chunk(r.efforts, n) {
		for i, effort := range sweep {
			gap, kept := r.positions[i]-floats.Dot(r.Mean[i], r.positions), math.Exp(-effort)
			r.positions[i] -= (1 - kept) * gap
			r.gaps, r.kept = append(r.gaps, gap), append(r.kept, kept)
			spent += r.Weight[i] * effort
		}
	}
	return spent
}

// terminal returns the part of the Lagrangian that the last positions decide, with its
// gradient in adjoint. It sets cost to that of the decades that remain.
func (r *relaxation) terminal() (value float64) {
	dearest, flow := len(r.positions)-1, floats.Sum(r.Flow)
	offset := func(i int) float64 { return r.positions[i] - r.positions[dearest] }
	// The lever's pull is about how far it draws the others' means from the meeting point.
	pullSquared := math.SmallestNonzeroFloat64
	for i := range r.lever {
		part := r.Flow[i] / flow * offset(i)
		pullSquared += part * part
	}
	pull := math.Sqrt(pullSquared)
	r.adjoint = append(r.adjoint[:0], make([]float64, dearest+1)...)
	byLogPull := 0.0
	r.cost = 0
	if factors := math.Log(2 * pull * flow / r.Eps); factors > 0 {
		r.cost, byLogPull = r.pace*factors, r.pace/r.scale
	}
	value = r.cost / r.scale
	// A miss is measured against the pull, or shrinking everything would count as meeting.
	// Mending one far beyond the pull costs only its logarithm, hence the asinh.
	for i := r.lever; i < dearest; i++ {
		ratio := offset(i) / pull
		miss := math.Asinh(ratio)
		r.misses[i] = miss
		value += (r.multipliers[i] + r.penalties[i]*miss/2) * miss
		byRatio := (r.multipliers[i] + r.penalties[i]*miss) / math.Hypot(1, ratio)
		r.adjoint[i] = byRatio / pull
		byLogPull -= byRatio * ratio
	}
	for i := range r.lever {
		share := r.Flow[i] / flow
		r.adjoint[i] = byLogPull * share * share * offset(i) / pullSquared
	}
	r.adjoint[dearest] = -floats.Sum(r.adjoint)
	return value
}

// backward carries the adjoint through the moves in reverse.
func (r *relaxation) backward(gradient []float64) {
	n := len(r.start)
	for sweep := len(r.efforts) - n; sweep >= 0; sweep -= n {
		for i := n - 1; i >= 0; i-- {
			k := sweep + i
			gradient[k] = r.Weight[i]/r.scale - r.adjoint[i]*r.kept[k]*r.gaps[k]
			passed := r.adjoint[i] * (1 - r.kept[k])
			r.adjoint[i] -= passed
			floats.AddScaled(r.adjoint, passed, r.Mean[i])
		}
	}
}
