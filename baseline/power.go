package baseline

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/rlgl"
)

// Power repeats x ← xP. On a periodic chain it stalls, unless s.Recover lets it
// go on with x ← (x + xP)/2.
func Power(ctx context.Context, c *chain.Chain, start []float64, s rlgl.Settings) (rlgl.Result, error) {
	v, err := newIterate(c, start)
	if err != nil {
		return rlgl.Result{}, err
	}
	return rlgl.Iterate(ctx, c, &power{v, make([]float64, c.Nodes())}, s)
}

type power struct {
	iterate
	next []float64
}

func (p *power) Advance(context.Context) (passes, residual float64, status rlgl.Status, err error) {
	p.chain.Step(p.next, p.x)
	residual = floats.Distance(p.next, p.x, 1) // of the old x, and so at least that of the new
	for node, next := range p.next {
		p.x[node] = p.blend(p.x[node], next)
	}
	p.passes++
	return p.passes, residual, "", nil
}
