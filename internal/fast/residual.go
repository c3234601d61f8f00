package fast

import (
	"math"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
)

// residual is c.Residual(x) on several workers. It reads the chain as the caller
// gave it, and so checks all that the solver made of it.
func residual(c *chain.Chain, x []float64, workers int) float64 {
	const mostWorkers = 4 // each needs 16 bytes a node
	n := c.Nodes()
	if workers = min(tuned.lanes(workers, n, c.Graph().Edges()), mostWorkers); workers == 1 {
		return c.Residual(x)
	}
	arrived, masses := make([][]compensated.Sum, workers), pooled(c, x)
	together(workers, func(k int) {
		sums := make([]compensated.Sum, n)
		for node := n * k / workers; node < n*(k+1)/workers; node++ {
			targets, weights := c.Graph().Out(node)
			scatter(sums, targets, weights, x[node]*c.Follow(node))
		}
		arrived[k] = sums
	})
	next := make([]float64, n)
	land(c, masses, next, 0)
	norm := 0.0
	for node, landed := range next {
		gap := landed - x[node]
		for _, sums := range arrived {
			gap += sums[node].Value()
		}
		norm += math.Abs(gap)
	}
	return norm
}
