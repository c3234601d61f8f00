package aiming

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/gth"
	"github.com/greenlight/greenlight/internal/wide"
)

// Frame is a block model seen as a consensus problem. It numbers the blocks by
// rank, from the least Weight to the greatest.
type Frame struct {
	// Blocks holds the model's number for each rank.
	Blocks []int
	// A step of a block costs Cost, and closes the share Leave of its gap. So it shrinks
	// the gap's logarithm by Rate, and a factor of e costs Weight.
	Cost, Leave, Rate, Weight []float64
	// Flow is the cash that a block holds for each unit of its gap.
	Flow []float64
	// Mean[i][j] is the weight of block j in the mean toward which block i steps. Pull is its transpose.
	Mean, Pull [][]float64
	// Caution is how many of its steps a dear block must stand above its target to take one. It is 1
	// where steps are exact, and may be raised before the frame is first used.
	Caution float64
	// A block's gap times its merit ranks it as the Gauss-Southwell-Lipschitz rule does:
	// the square is the fall of the chain's Dirichlet energy for a unit of cost.
	merit []float64
	// reduced is Mean after Gaussian elimination.
	reduced [][]float64
	// paces holds the Pace of each lever met so far.
	paces sync.Map
}

// maxRate stands for the infinite rate of a block that keeps none of its cash.
// It must still be moved again after the others, so its weight is not zero.
const maxRate = 3

// NewFrame returns nil for a model without positions: one of a single block, or
// one whose barriers are so high that positions would leave the range of float64.
func NewFrame(model *blockmodel.Model) *Frame {
	if model.Blocks() < 2 {
		return nil
	}
	transition := model.Transition()
	weight := func(block int) float64 { return model.Cost(blockmodel.Green(block)) / rate(leave(transition, block)) }
	f := &Frame{Caution: 1}
	for block := range transition {
		f.Blocks = append(f.Blocks, block)
	}
	slices.SortStableFunc(f.Blocks, func(a, b int) int { return cmp.Compare(weight(a), weight(b)) })
	for _, block := range f.Blocks {
		f.Cost = append(f.Cost, model.Cost(blockmodel.Green(block)))
	}
	return f.With(transition)
}

// With returns the frame of another irreducible chain on the same blocks, with the same ranks and costs. It is nil as for NewFrame.
func (f *Frame) With(transition [][]float64) *Frame {
	n, mass := len(f.Blocks), stationary(transition)
	f = &Frame{Blocks: f.Blocks, Cost: f.Cost, Caution: f.Caution, Mean: square(n), Pull: square(n)}
	for i, block := range f.Blocks {
		f.Leave = append(f.Leave, leave(transition, block))
		f.Rate = append(f.Rate, rate(f.Leave[i]))
		f.Weight = append(f.Weight, f.Cost[i]/f.Rate[i])
		f.Flow = append(f.Flow, mass[block]*f.Leave[i])
		f.merit = append(f.merit, math.Sqrt(f.Flow[i]/f.Weight[i]))
		for j, from := range f.Blocks {
			if j != i {
				f.Mean[i][j] = mass[from] * transition[from][block] / f.Flow[i]
				f.Pull[j][i] = f.Mean[i][j]
			}
		}
	}
	f.reduced = eliminate(f.Mean)
	// Squares of positions must stay finite too.
	const farthest = 1e100
	if !(f.Reach(1) < farthest && slices.Min(f.Flow) > 1/farthest) {
		return nil
	}
	return f
}

// leave is 1 − P[block][block], summed so that it keeps its digits.
func leave(transition [][]float64, block int) float64 {
	return min(floats.Sum(transition[block][:block])+floats.Sum(transition[block][block+1:]), 1)
}

func rate(leave float64) float64 { return min(-math.Log1p(-leave), maxRate) }

func square(n int) [][]float64 { return slices.Collect(slices.Chunk(make([]float64, n*n), n)) }

func stationary(transition [][]float64) []float64 {
	var rates gth.Matrix
	rates.Reset(len(transition))
	for from, row := range transition {
		for to, probability := range row {
			if probability > 0 && to != from {
				rates.Add(int32(from), int32(to), probability)
			}
		}
	}
	masses, _ := rates.Stationary(context.Background()) // only an ended context fails
	return wide.Distribution(masses)
}

// eliminate factors I − mean without subtraction, as GTH does. The pivots stand on the diagonal.
func eliminate(mean [][]float64) [][]float64 {
	rows := square(len(mean))
	for i := range rows {
		copy(rows[i], mean[i])
	}
	for i, pivotRow := range rows[:len(rows)-1] {
		pivotRow[i] = floats.Sum(pivotRow[i+1:])
		for _, row := range rows[i+1:] {
			row[i] /= pivotRow[i]
			floats.AddScaled(row[i+1:], row[i], pivotRow[i+1:])
		}
	}
	return rows
}

// Positions returns those of the cash, by rank, with the dearest block at 0. It is
// linear with weights that are not negative, and ignores the dearest block's cash.
func (f *Frame) Positions(cash []float64) []float64 {
	last := len(f.Blocks) - 1
	u := make([]float64, last+1)
	for i, block := range f.Blocks[:last] {
		u[i] = cash[block]/f.Flow[i] + floats.Dot(f.reduced[i][:i], u[:i])
	}
	for i := last - 1; i >= 0; i-- {
		u[i] = (u[i] + floats.Dot(f.reduced[i][i+1:], u[i+1:])) / f.reduced[i][i]
	}
	return u
}

// ByBlock puts values by rank in the model's order.
func (f *Frame) ByBlock(byRank []float64) []float64 {
	values := make([]float64, len(byRank))
	for rank, block := range f.Blocks {
		values[block] = byRank[rank]
	}
	return values
}

// Track returns the positions, by block, in a sample of a run's states, counted from where the
// dearest block ends. The sample lists the steps before each state, in order.
func (f *Frame) Track(run blockmodel.Run, sample []int) [][]float64 {
	last := len(f.Blocks) - 1
	track, dearest := make([][]float64, len(sample)), f.Blocks[last]
	// Going backward, the small last moves are added first, and keep their digits.
	step, height := len(run.Schedule), 0.0
	for i, state := range slices.Backward(sample) {
		for ; step > state; step-- {
			if run.Schedule[step-1].Has(dearest) {
				height += run.Cash[step-1][dearest] / f.Flow[last] * f.Leave[last]
			}
		}
		track[i] = f.ByBlock(f.Positions(run.Cash[state]))
		floats.AddConst(height, track[i])
	}
	return track
}

// Reach bounds how far from the dearest block any other stands, for cash of the given norm.
func (f *Frame) Reach(norm float64) (reach float64) {
	for block := range f.Blocks {
		cash := make([]float64, len(f.Blocks))
		cash[block] = norm
		for _, position := range f.Positions(cash) {
			reach = max(reach, position)
		}
	}
	return reach
}

// Cash returns the cash, by block, of the positions.
func (f *Frame) Cash(positions []float64) []float64 {
	cash := make([]float64, len(positions))
	for i, block := range f.Blocks {
		cash[block] = f.Flow[i] * f.gap(positions, i)
	}
	return cash
}

// gap is how far a block stands above the mean toward which it steps.
func (f *Frame) gap(positions []float64, i int) (gap float64) {
	for j, weight := range f.Mean[i] {
		gap += float64(weight * (positions[i] - positions[j]))
	}
	return gap
}
