// Package slice evaluates the rollout policy on a plane of states: two blocks' positions
// vary, and the others stay as they are in a given state. It touches only package aiming.
package slice

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/internal/parallel"
)

// Slice is the policy on a grid of the plane. Positions count from the block that is dearest to move.
type Slice struct {
	// Blocks are the two whose positions vary, and Axes holds those positions.
	Blocks [2]int
	Axes   [2][]float64
	// Through is the grid point of the given state.
	Through [2]int
	// Cells has an entry for each point, the second axis varying fastest.
	Cells []Cell

	policy    aiming.Policy
	positions []float64
}

// Cell is what the policy does at a point.
type Cell struct {
	// Block is the one that moves, or Ended.
	Block int
	// Value is the simulated cost of the rule that the policy follows from there.
	Value float64
}

// Ended stands where the cash is within eps.
const Ended = -1

// DefaultBlocks returns the second dearest block, whose aim costs the most, and
// the cheaper one that holds the most cash, which pulls the most.
func DefaultBlocks(frame *aiming.Frame, cash []float64) [2]int {
	second := len(frame.Blocks) - 2
	lever := slices.MaxFunc(frame.Blocks[:second], func(a, b int) int { return cmp.Compare(math.Abs(cash[a]), math.Abs(cash[b])) })
	return [2]int{frame.Blocks[second], lever}
}

// New evaluates the slice through the cash. Its blocks must differ from each other, and from the dearest.
func New(policy aiming.Policy, cash []float64, blocks [2]int) *Slice {
	s := &Slice{Blocks: blocks, policy: policy, positions: policy.Positions(cash)}
	var ranges [2][2]float64
	for axis := range ranges {
		ranges[axis] = s.window(cash, blocks[axis])
	}
	for axis, points := range s.gridSize(ranges) {
		at, spacing := s.positions[s.rank(blocks[axis])], (ranges[axis][1]-ranges[axis][0])/float64(points-1)
		s.Through[axis] = int(math.Round((at - ranges[axis][0]) / spacing))
		for i := range points {
			s.Axes[axis] = append(s.Axes[axis], at+float64(float64(i-s.Through[axis])*spacing))
		}
	}
	s.Cells = make([]Cell, len(s.Axes[0])*len(s.Axes[1]))
	parallel.For(len(s.Axes[0]), runtime.GOMAXPROCS(0), func(i int) {
		for j, y := range s.Axes[1] {
			s.Cells[i*len(s.Axes[1])+j], _ = s.evaluate(s.Axes[0][i], y)
		}
	})
	return s
}

func (s *Slice) rank(block int) int { return slices.Index(s.policy.Blocks, block) }

// window holds the block's position and the dearest block's, with as much again on either side.
// For a block that has all but arrived, it holds a few of its steps.
func (s *Slice) window(cash []float64, block int) [2]float64 {
	const steps = 4
	rank := s.rank(block)
	at := s.positions[rank]
	margin := max(math.Abs(at), steps*math.Abs(cash[block])*s.policy.Leave[rank]/s.policy.Flow[rank])
	if margin == 0 {
		margin = max(blockmodel.Norm(cash), s.policy.Eps) / s.policy.Flow[rank]
	}
	return [2]float64{min(at, 0) - margin, max(at, 0) + margin}
}

// gridSize affords as many points as take about five seconds of processor time, judged by the corners.
func (s *Slice) gridSize(ranges [2][2]float64) [2]int {
	const work, fewest, most = 800e6, 3, 40 // in quarters of the first axis, and thirds of the second
	perPoint := 0.0
	for corner := range 4 {
		_, spent := s.evaluate(ranges[0][corner%2], ranges[1][corner/2])
		perPoint += float64(spent) / 4
	}
	unit := int(min(max(math.Sqrt(work/(perPoint+1)/12), fewest), most))
	return [2]int{4 * unit, 3 * unit}
}

// Cash returns the block totals at a point.
func (s *Slice) Cash(x, y float64) []float64 {
	positions := slices.Clone(s.positions)
	positions[s.rank(s.Blocks[0])], positions[s.rank(s.Blocks[1])] = x, y
	cash := s.policy.Cash(positions)
	exact.Balance(cash)
	return cash
}

func (s *Slice) evaluate(x, y float64) (cell Cell, work int64) {
	cash := s.Cash(x, y)
	if blockmodel.Norm(cash) <= s.policy.Eps {
		return Cell{Block: Ended}, 0
	}
	rule, cost, work := s.policy.Decide(cash)
	block, _ := s.policy.Step(cash, rule)
	return Cell{block, cost}, work
}

// At returns the cell of a grid point.
func (s *Slice) At(i, j int) Cell { return s.Cells[i*len(s.Axes[1])+j] }
