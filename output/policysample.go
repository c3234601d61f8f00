package output

import (
	"math"
	"math/bits"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
)

// A run may have millions of steps, of which a picture or a page shows a sample.
// A sample lists states by the number of steps before them, in order, with the first and the last.

// curveSample is fine enough for print on a linear axis and on a logarithmic one.
func curveSample(steps int) (sample []int) {
	const even, perLogAxis = 1500, 300
	for i := range even + 1 {
		sample = append(sample, int(float64(steps)*float64(i)/even))
	}
	for i := 0; i < perLogAxis && steps > 0; i++ {
		sample = append(sample, int(math.Pow(float64(steps), float64(i)/perLogAxis)))
	}
	slices.Sort(sample)
	return slices.Compact(sample)
}

// costSample adds to curveSample the states at even costs, since the dear steps are few.
func costSample(model *blockmodel.Model, schedule blockmodel.Schedule) []int {
	const even = 1000
	sample, spacing, spent := curveSample(len(schedule)), model.Cost(schedule...)/even, 0.0
	for step, action := range schedule {
		if spent += model.Cost(action); spent >= spacing {
			sample, spent = append(sample, step, step+1), 0
		}
	}
	slices.Sort(sample)
	return slices.Compact(sample)
}

// pageSample has all of a short run. Of a long one it has both ends, the steps around
// focus, and short bursts all along, in which a pattern shows as it would not in every Nth step.
// With over a dozen blocks all of that shrinks, to keep the page's size.
func pageSample(steps, focus, blocks int) (sample []int) {
	const burst = 16
	parts := (blocks + 11) / 12
	mostSteps, reach, bursts := 100_000/parts, 2000/parts, 1000/parts
	add := func(first, last int) {
		for step := max(first, 0); step <= min(last, steps); step++ {
			sample = append(sample, step)
		}
	}
	if steps <= mostSteps {
		add(0, steps)
		return sample
	}
	for _, centre := range []int{0, focus, steps} {
		add(centre-reach, centre+reach)
	}
	for first := 0; first < steps; first += steps / bursts {
		add(first, first+burst)
	}
	slices.Sort(sample)
	return slices.Compact(sample)
}

// countMoves returns, for each state of a sample, how often each block has moved before it.
func countMoves(schedule blockmodel.Schedule, blocks int, sample []int) (moves [][]int) {
	counts, done := make([]int, blocks), 0
	for _, step := range sample {
		for _, action := range schedule[done:step] {
			for left := uint64(action); left != 0; left &= left - 1 {
				counts[bits.TrailingZeros64(left)]++
			}
		}
		moves, done = append(moves, slices.Clone(counts)), step
	}
	return moves
}

func costOfMoves(model *blockmodel.Model, moves []int) (cost float64) {
	for block, count := range moves {
		cost += float64(count) * model.Cost(blockmodel.Green(block))
	}
	return cost
}
