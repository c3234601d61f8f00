package steer

import (
	"math"

	"github.com/greenlight/greenlight/rlgl"
)

// sweep is a block's move on real nodes: one pass of Theta over its own. It does about as
// much as two of the model's steps, since a node passes on what earlier ones have just sent it.
type sweep struct {
	block     int
	left      []int32
	threshold float64
	// batch is how many nodes get the green light at once.
	batch int
}

func newSweep(block int, members []int32, norm float64) sweep {
	const roundingMargin = 1 - 1e-12 // equal cash must not all fall below its own mean
	// So few nodes of a block seldom send to each other, and moving them together lets their cache misses overlap.
	const nodesPerGreen, mostGreen = 2000, 128
	threshold := max(roundingMargin*norm/float64(len(members)), math.SmallestNonzeroFloat64)
	return sweep{block, members, threshold, min(len(members)/nodesPerGreen+1, mostGreen)}
}

// next appends the next green nodes, which are none once the sweep is over.
func (s *sweep) next(green []int, state *rlgl.State) []int {
	for len(s.left) > 0 && len(green) < s.batch {
		if node := int(s.left[0]); math.Abs(state.Cash(node)) >= s.threshold {
			green = append(green, node)
		}
		s.left = s.left[1:]
	}
	return green
}
