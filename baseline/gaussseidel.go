package baseline

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
	"github.com/greenlight/greenlight/rlgl"
)

// GaussSeidel sweeps the nodes in order and sets each x_j to its inflow from the
// other nodes, at their newest values, divided by 1 − p_jj. Some orders make it
// cycle; s.Recover then lets it go on with half steps.
func GaussSeidel(ctx context.Context, c *chain.Chain, start []float64, s rlgl.Settings) (rlgl.Result, error) {
	v, err := newIterate(c, start)
	if err != nil {
		return rlgl.Result{}, err
	}
	method := &gaussSeidel{iterate: v, in: c.Graph().Transpose(), leave: make([]float64, c.Nodes())}
	method.sent = slices.Repeat([]float64{1}, c.Nodes())
	for node := range method.leave {
		// A sum, which unlike 1 − p_jj stays accurate when p_jj is close to 1.
		method.leave[node] = c.Follow(node) * sumOverOthers(c.Graph(), node, method.sent)
		for k, jump := range c.Jumps(node) {
			method.leave[node] += jump * (1 - c.Pools()[k].Share(node))
		}
	}
	return rlgl.Iterate(ctx, c, method, s)
}

type gaussSeidel struct {
	iterate
	in     *chain.Graph
	leave  []float64         // 1 − p_jj
	sent   []float64         // the flow from each node along an edge of weight 1
	pooled []compensated.Sum // the flow into each pool
}

// sumOverOthers adds up weight times value over node's edges, self-loops aside.
func sumOverOthers(g *chain.Graph, node int, values []float64) float64 {
	var sum compensated.Sum
	others, weights := g.Out(node)
	for k, other := range others {
		switch {
		case int(other) == node:
		case weights == nil:
			sum.Add(values[other])
		default:
			sum.Add(values[other] * weights[k])
		}
	}
	return sum.Value()
}

func (g *gaussSeidel) Advance(context.Context) (passes, residual float64, status rlgl.Status, err error) {
	g.pooled = make([]compensated.Sum, len(g.chain.Pools()))
	for node, mass := range g.x {
		g.sent[node] = mass * g.chain.Follow(node)
		g.addToPools(node, mass)
	}
	change := 0.0
	for node, old := range g.x {
		g.addToPools(node, -old)
		next := g.balance(node)
		change += math.Abs(next - old)
		g.x[node] = g.blend(old, next)
		g.sent[node] = g.x[node] * g.chain.Follow(node)
		g.addToPools(node, g.x[node])
	}
	g.passes++
	total := compensated.Total(g.x)
	if !(total > 0 && total <= math.MaxFloat64) {
		clear(g.x)
		return g.passes, math.Inf(1), rlgl.Vanished, nil
	}
	floats.Scale(1/total, g.x)
	return g.passes, change / total, "", nil
}

// balance returns the mass at which node's outflow equals its inflow.
func (g *gaussSeidel) balance(node int) float64 {
	inflow := sumOverOthers(g.in, node, g.sent)
	for k, pool := range g.chain.Pools() {
		inflow += g.pooled[k].Value() * pool.Share(node)
	}
	if g.leave[node] == 0 {
		return g.x[node] + inflow
	}
	return inflow / g.leave[node]
}

func (g *gaussSeidel) addToPools(node int, mass float64) {
	for k, jump := range g.chain.Jumps(node) {
		g.pooled[k].Add(mass * jump)
	}
}
