package fast

import (
	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
)

// residual is c.Residual(x) on several workers. It reads the chain as the caller
// gave it, and so checks all that the solver made of it.
func residual(c *chain.Chain, x []float64, workers int) float64 {
	const mostWorkers = 4 // each needs 16 bytes a node
	n := c.Nodes()
	workers = min(tuned.lanes(workers, n, c.Graph().Edges()), mostWorkers)
	arrived, masses := make([][]compensated.Sum, workers), pooled(c, x)
	together(workers, func(k int) {
		sums := make([]compensated.Sum, n)
		for node := n * k / workers; node < n*(k+1)/workers; node++ {
			targets, weights := c.Graph().Out(node)
			scatter(sums, targets, weights, x[node]*c.Follow(node))
		}
		arrived[k] = sums
	})
	norms := make([]float64, workers)
	together(workers, func(k int) {
		var gaps [chunk]float64
		for first := k * chunk; first < n; first += workers * chunk {
			gap := floats.ScaleTo(gaps[:min(chunk, n-first)], -1, x[first:min(first+chunk, n)])
			land(c, masses, gap, first)
			for _, sums := range arrived {
				for i := range gap {
					gap[i] += sums[first+i].Value()
				}
			}
			norms[k] += norm(gap)
		}
	})
	return floats.Sum(norms)
}
