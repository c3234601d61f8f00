package policy

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/quote"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/rlgl"
)

// On a graph the noise of each move spoils any fine aim, so plans are short and cheap.
const (
	graphLookahead = 10
	graphReach     = 0.1
)

// graphScheduler lets the policy steer by the block totals while they make up
// most of the cash. Otherwise it moves the block with the most cash per edge. If
// the cash stops falling, it moves just the nodes with positive cash until it
// falls again, which it must in a strongly connected graph.
type graphScheduler struct {
	partition
	policy func(reading) (blockmodel.Action, error)
	edges  []float64 // by block
	dog    watchdog
	green  []int
	err    error
}

func newGraphScheduler(ctx context.Context, solution *mdp.Solution, g *chain.Graph, labels []int, s Settings) (*graphScheduler, error) {
	const patiencePasses = 5
	blocks := solution.Model.Blocks()
	if len(labels) != g.Nodes() {
		return nil, fmt.Errorf("%d labels for %d nodes", len(labels), g.Nodes())
	}
	scheduler := &graphScheduler{partition: partition{labels, blocks}, edges: make([]float64, blocks), dog: watchdog{patience: patiencePasses * float64(g.Edges())}}
	for node, block := range labels {
		if block < 0 || block >= blocks {
			return nil, fmt.Errorf("node %s is in block %d, and the policy has %d blocks", quote.Name(g.Name(node)), block+1, blocks)
		}
		targets, _ := g.Out(node)
		scheduler.edges[block] += float64(len(targets))
	}
	planned := planner{solution: solution, eps: s.Eps, width: s.Lookahead, reach: graphReach}
	scheduler.policy = func(now reading) (blockmodel.Action, error) { return planned.next(ctx, now) }
	if s.BareTable {
		bare := bareRule(solution, nil, s.Eps)
		scheduler.policy = func(now reading) (blockmodel.Action, error) { return bare(now.totals), nil }
	}
	return scheduler, nil
}

func (g *graphScheduler) Next(state *rlgl.State) []int {
	now := g.read(state)
	g.green = g.green[:0]
	if g.dog.stalled(now.norm, state.Cost()) {
		for node := range g.labels {
			if state.Cash(node) > 0 {
				g.green = append(g.green, node)
			}
		}
		return g.green
	}
	var action blockmodel.Action
	if blockmodel.Norm(now.totals) >= now.norm/2 {
		action, g.err = g.policy(now)
		if g.err != nil {
			return nil
		}
	}
	g.green = g.members(g.green, action)
	if len(g.green) == 0 {
		for block, edges := range g.edges {
			now.norms[block] /= max(edges, 1)
		}
		g.green = g.members(g.green, blockmodel.Green(floats.MaxIdx(now.norms)))
	}
	return g.green
}
