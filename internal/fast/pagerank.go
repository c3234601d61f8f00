package fast

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
)

// PageRank returns the stationary distribution of a chain made by
// chain.PageRank with a damping below 1.
func PageRank(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	return tuned.pageRank(ctx, c, s)
}

func (l limits) pageRank(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	s, err := s.withDefaults(c)
	if err != nil {
		return Result{}, err
	}
	if !restarts(c) {
		return Result{}, errors.New("PageRank needs a chain that may restart from every node")
	}
	parts := newPartition(c)
	var best Result
	passes := 0.0
	// Rounding may leave a residual that the cash does not show. A second round,
	// from the first one's answer, sees it.
	for round := 0; round < 3 && !best.Converged && passes+1 <= float64(s.MaxPasses); round++ {
		solver := cascade{ctx: ctx, parts: parts, limits: l, settings: s, passes: float64(s.MaxPasses) - passes}
		x := solver.pageRank(s.Start)
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		passes += solver.used / float64(max(c.Graph().Edges(), 1))
		if result := verified(c, x, 0, s); round == 0 || result.Residual < best.Residual {
			best = result
		}
		s.Start = best.Distribution
	}
	best.Passes = passes
	return best, nil
}

func restarts(c *chain.Chain) bool {
	if pools := len(c.Pools()); pools < 1 || pools > 2 {
		return false
	}
	for node := range c.Nodes() {
		if c.Jumps(node)[0] == 0 {
			return false
		}
	}
	return true
}

// pageRank combines the visits that follow a jump into each pool, in the
// proportions that balance the jumps between the pools.
func (s *cascade) pageRank(guess []float64) []float64 {
	c := s.parts.chain
	var second, jumps []float64
	if len(c.Pools()) == 2 {
		s.passes /= 2
		second = s.visits(c.Pools()[1], nil)
	}
	if guess != nil {
		guess, jumps = slices.Clone(guess), pooled(c, guess, 0)
		if second != nil {
			floats.AddScaled(guess, -jumps[1], second)
		}
		floats.Scale(1/jumps[0], guess)
	}
	x := s.visits(c.Pools()[0], guess)
	if second != nil {
		floats.AddScaled(x, pooled(c, x, 0)[1]/pooled(c, second, 0)[0], second)
	}
	normalise(x)
	return x
}
