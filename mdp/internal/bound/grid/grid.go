// Package grid bounds the cost of three blocks by optimistic backward induction.
// It touches packages problem, bound and induction.
package grid

import (
	"context"
	"math"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/induction"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Bound is a lower bound on the cost from any three-block state. Unlike the
// cones it counts whole steps, so it closes the proofs of short schedules. Its columns
// are intervals of z2, and its row i holds for all z1 above that of row i−1. From
// a cell an action may go to any cell that its image touches, by the largest drop
// in the cell, rounded up.
type Bound struct {
	p             *problem.Problem
	values        induction.Values
	rows, columns int
	rowsPerDecade float64
}

// Rounding is about 1e-16, so these margins keep every comparison optimistic.
const (
	directionMargin = 1e-11
	// An image this small has no reliable direction, and counts as the end.
	vanishedNorm = 1e-5
)

// New needs a number of columns divisible by 4, which puts the corners
// of the norm's unit circle, z2 = ±1, on the borders of cells.
func New(ctx context.Context, p *problem.Problem, units bound.Units, rows, columns, workers int) (*Bound, error) {
	const leastTop = 1e-3 // keeps a row far above the margins
	top := max(p.Height(blockmodel.Norm(p.Model.Start())), leastTop)
	b := &Bound{p: p, rows: rows, columns: columns, rowsPerDecade: float64(rows-2) / top}
	relaxed := induction.Problem{Rows: rows, Columns: columns, Workers: workers, Progress: func(float64) {}}
	border := func(column int) []float64 {
		return blockmodel.Direction(float64(4*column-2*columns) / float64(columns))
	}
	for column := range columns {
		left, right := border(column), border(column+1)
		for _, action := range blockmodel.ThreeBlockActions() {
			move := induction.Move{Column: column, Cost: float64(min(units.Of(action), induction.MaxWhole))}
			ends := splitAtSignChanges(p.Model.Apply(left, action), p.Model.Apply(right, action))
			for i := range len(ends) - 1 {
				relaxed.Moves = b.appendMoves(relaxed.Moves, move, ends[i], ends[i+1])
			}
		}
	}
	var err error
	b.values, err = relaxed.Whole(ctx)
	return b, err
}

// splitAtSignChanges cuts a segment of cash into pieces on which the norm is linear and z2 monotone.
func splitAtSignChanges(from, to []float64) (ends [][]float64) {
	cuts := []float64{0, 1}
	for block := range from {
		if from[block]*to[block] < 0 {
			cuts = append(cuts, from[block]/(from[block]-to[block]))
		}
	}
	slices.Sort(cuts)
	for _, cut := range cuts {
		ends = append(ends, []float64{problem.Blend(from[0], to[0], cut), problem.Blend(from[1], to[1], cut), problem.Blend(from[2], to[2], cut)})
	}
	return ends
}

// appendMoves adds a move to each cell that the piece from one end to the other touches.
func (b *Bound) appendMoves(moves []induction.Move, move induction.Move, one, other []float64) []induction.Move {
	least := min(blockmodel.Norm(one), blockmodel.Norm(other))
	if least < vanishedNorm {
		move.From, move.Drop = move.Column, b.rows
		return append(moves, move)
	}
	drop := math.Ceil((math.Log10(2/least) + bound.HeightMargin) * b.rowsPerDecade)
	move.Drop = int(min(max(drop, 1), float64(b.rows)))
	// An end may lie on the seam z2 = ±2, so the middle decides the side.
	side := math.Copysign(2, one[0]+other[0])
	z2 := func(cash []float64) float64 { return side * (cash[1] - cash[2]) / blockmodel.Norm(cash) }
	margin := directionMargin / least
	first, last := b.column(min(z2(one), z2(other))-margin), b.column(max(z2(one), z2(other))+margin)
	for column := first; column <= last; column++ {
		move.From = (column + b.columns) % b.columns
		moves = append(moves, move)
	}
	return moves
}

// column may return −1 or columns, just past the seam.
func (b *Bound) column(z2 float64) int { return int(float64((z2+2)*float64(b.columns))/4+1) - 1 }

func (b *Bound) At(cash []float64, norm float64) int64 {
	height := b.p.Height(norm) - bound.HeightMargin
	if height <= 0 {
		return 0
	}
	row := min(int(height*b.rowsPerDecade)+1, b.rows-1)
	return int64(b.values.At(row, min(max(b.column(problem.Direction(cash, norm)), 0), b.columns-1)))
}
