package fast

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/probability"
	"github.com/greenlight/greenlight/rlgl"
)

// Stationary returns the stationary distribution of a chain with one closed
// class, and an estimate of its error. The chain may be periodic, and may have
// pools and transient states. The estimate needs a tight solve, so a loose Tol
// saves no work, and Start is not used.
func Stationary(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	return tuned.stationary(ctx, c, s)
}

func (l limits) stationary(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	s, err := s.withDefaults(c)
	if err != nil {
		return Result{}, err
	}
	walk, err := withoutPools(c)
	if err != nil {
		return Result{}, err
	}
	a, passes, err := l.solveWalk(ctx, walk, s)
	if err != nil {
		return Result{}, err
	}
	a = a.restricted(0, c.Nodes())
	result := verified(c, a.x, passes, s)
	result.Error = max(a.estimate(), result.Residual/2)
	return result, nil
}

// EstimateError estimates the L1 distance from the distribution x to the
// stationary one, by solving the chain as Stationary does.
func EstimateError(ctx context.Context, c *chain.Chain, x []float64, s Settings) (float64, error) {
	x, err := c.Distribution(x)
	if err != nil {
		return 0, err
	}
	reference, err := Stationary(ctx, c, s)
	if err != nil {
		return 0, err
	}
	return min(floats.Distance(x, reference.Distribution, 1)+reference.Error, worstError), nil
}

// restricted returns the answer given that the state is one of first to end-1.
func (a answer) restricted(first, end int) answer {
	for _, x := range []*[]float64{&a.x, &a.twin} {
		if *x == nil {
			continue
		}
		if *x = (*x)[first:end]; !(normalise(*x) > negligible) {
			*x, a.doubtful = uniform(end-first), true
		}
	}
	return a
}

// solveWalk solves a chain that has no pools and one closed class. The answer is not normalised.
func (l limits) solveWalk(ctx context.Context, walk *chain.Chain, s Settings) (a answer, passes float64, err error) {
	parts := newPartition(walk)
	class := parts.components() - 1
	for other := range class {
		if parts.closed(other) {
			return a, 0, fmt.Errorf("the chain has several closed classes: node %s cannot reach node %s",
				walk.Graph().Name(int(parts.members(other)[0])), walk.Graph().Name(int(parts.members(class)[0])))
		}
	}
	var b block
	parts.extract(class, &b, s.Workers, l)
	edges := float64(walk.Graph().Edges())
	work := budget{ctx: ctx, limit: float64(s.MaxPasses) * edges, progress: s.Progress}
	a = l.solveClosed(&b, min(s.Tol, rlgl.DefaultTol), &work)
	for _, flow := range []*[]float64{&a.x, &a.twin} {
		if *flow == nil {
			continue
		}
		x := make([]float64, walk.Nodes())
		for i, node := range parts.members(class) {
			x[node] = (*flow)[i] / b.exit[i]
		}
		*flow = x
	}
	return a, work.used / edges, ctx.Err()
}

// solveClosed returns the stationary flows of a block that nothing leaves.
func (l limits) solveClosed(b *block, tol float64, work *budget) answer {
	if b.nodes() > l.coarsest {
		a, ok := l.solveQuick(b, tol, work)
		if ok || !work.affords(slowPasses*b.edges) {
			return a
		}
	}
	return l.solveSlow(newRates(b, nil), true, work)
}

// solveQuick depletes the cash from two starts. It succeeds on a chain that mixes fast.
func (l limits) solveQuick(b *block, tol float64, work *budget) (a answer, ok bool) {
	var d depleter
	settle := func(flow []float64) bool {
		settled := false
		// The second round starts from the true imbalance, free of the first one's rounding.
		for _, target := range []float64{1e-8, tol / 4} {
			if settled = work.affords(b.edges); !settled {
				break
			}
			cash := make([]float64, b.nodes())
			b.addImbalance(cash, flow)
			work.spend(b.edges)
			if settled = d.deplete(b, cash, flow, target, l.stallSweeps/4, work); !settled {
				break
			}
		}
		probability.Clamp(flow)
		return settled
	}
	a.x = uniform(b.nodes())
	if !settle(a.x) {
		a.doubtful = true
		return a, false
	}
	a.twin = shaken(a.x)
	return a, settle(a.twin) && !slices.Contains(a.x, 0) && relativeGap(a.x, a.twin) <= 1e3*rlgl.DefaultTol
}
