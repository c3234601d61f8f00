package analysis

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/chain"
)

func denseMatrix(c *chain.Chain) *mat.Dense {
	p := mat.NewDense(c.Nodes(), c.Nodes(), nil)
	for node := range c.Nodes() {
		p.SetRow(node, c.Row(node))
	}
	return p
}

// leastOverlap returns 1 minus the Dobrushin coefficient: the least mass that two rows share.
func leastOverlap(ctx context.Context, p *mat.Dense) (float64, error) {
	n, _ := p.Dims()
	least := 1.0
	for i := 0; i < n && least > 0 && ctx.Err() == nil; i++ {
		first := p.RawRowView(i)
		for k := range i {
			overlap := 0.0
			for j, second := range p.RawRowView(k) {
				overlap += min(first[j], second)
			}
			least = min(least, overlap)
		}
	}
	return least, ctx.Err()
}

// negligible is a probability whose square still is a normal float64.
const negligible = 1e-150

// product returns a·b without its negligible entries, so that lower bounds stay true.
func product(a, b *mat.Dense) *mat.Dense {
	var ab mat.Dense
	ab.Mul(a, b)
	entries := ab.RawMatrix().Data
	for k, entry := range entries {
		if entry < negligible {
			entries[k] = 0
		}
	}
	return &ab
}

// columnRanges returns each column's least and greatest entry. In the powers of a
// stochastic matrix the first never fall and the second never rise.
func columnRanges(p *mat.Dense) (least, greatest []float64) {
	n, _ := p.Dims()
	least, greatest = make([]float64, n), make([]float64, n)
	floats.AddConst(math.Inf(1), least)
	for i := range n {
		for j, entry := range p.RawRowView(i) {
			least[j], greatest[j] = min(least[j], entry), max(greatest[j], entry)
		}
	}
	return least, greatest
}
