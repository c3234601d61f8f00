package baseline

import (
	"fmt"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/probability"
)

// iterate is the part that the iterative methods share.
type iterate struct {
	chain  *chain.Chain
	x      []float64
	passes float64
	halved bool
}

func newIterate(c *chain.Chain, start []float64) (iterate, error) {
	x, err := c.Distribution(start)
	if err != nil {
		return iterate{}, fmt.Errorf("start: %w", err)
	}
	return iterate{chain: c, x: x}, nil
}

func (v *iterate) Estimate() []float64 { return v.x }

// Refresh has nothing to do, since these methods work from x alone.
func (v *iterate) Refresh() {}

func (v *iterate) Recover() string {
	v.halved = true
	probability.Clamp(v.x)
	return fmt.Sprintf("after %.0f passes the iteration made no progress, as on a periodic chain; it went on with half steps", v.passes)
}

func (v *iterate) blend(old, next float64) float64 {
	if v.halved {
		return (old + next) / 2
	}
	return next
}
