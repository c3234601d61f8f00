package problem

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Levels splits cash by what it would take to be rid of it. Level 0 is its norm.
// Level l is the norm that would stay if the l cheapest blocks moved for ever, so
// only the dearer blocks can lower it. A turnpike is where a level is nearly zero.
type Levels struct {
	// Order lists the blocks, cheapest first.
	Order []int
	// drain[l][j] is the part of the cash of the l-th cheapest block that ends in
	// the (l+1+j)-th, if only the blocks up to the l-th move.
	drain [][]float64
}

// Levels returns the levels of the problem's blocks.
func (p *Problem) Levels() Levels {
	var l Levels
	for block := range p.Blocks {
		l.Order = append(l.Order, block)
	}
	slices.SortStableFunc(l.Order, func(a, b int) int { return cmp.Compare(p.Costs[a], p.Costs[b]) })
	flow := make([][]float64, p.Blocks)
	for i, a := range l.Order {
		for _, b := range l.Order {
			flow[i] = append(flow[i], p.Flow[a][b])
		}
	}
	// Eliminate one block after another, without subtraction, as GTH does.
	for i := range p.Blocks - 2 {
		drain := flow[i][i+1:]
		floats.Scale(1/floats.Sum(drain), drain)
		for _, row := range flow[i+1:] {
			for j, part := range drain {
				row[i+1+j] += float64(row[i] * part)
			}
		}
		l.drain = append(l.drain, drain)
	}
	return l
}

// Norms fills in the levels from 1, of which there are two fewer than blocks.
// leading gets the cash that each level leaves in its cheapest block, and sorted is scratch space.
func (l Levels) Norms(cash, norms, leading, sorted []float64) {
	for i, block := range l.Order {
		sorted[i] = cash[block]
	}
	leading[0] = sorted[0]
	for i, drain := range l.drain {
		amount, norm, rest := sorted[i], 0.0, sorted[i+1:][:len(drain)]
		for j, part := range drain {
			rest[j] += float64(amount * part)
			norm += math.Abs(rest[j])
		}
		norms[i+1], leading[i+1] = norm, rest[0]
	}
}
