package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greenlight/greenlight/rlgl"
)

func (b *modelBench) nodeEntry(name, method string, thetaR float64, newScheduler func(seed uint64) (rlgl.Scheduler, error)) entry {
	const perPool = 3 // a move updates every block's pool
	return entry{
		name: name, random: method == "rand" || method == "pc",
		work: nodeWork(method, thetaR, b.nodes, perPool*b.nodes*float64(b.model.Blocks())),
		run: func(ctx context.Context, seed uint64, maxPasses int) (Method, error) {
			scheduler, err := newScheduler(seed)
			if err != nil {
				return Method{}, err
			}
			run, err := b.startOnNodes()
			if err != nil {
				return Method{}, err
			}
			return run.follow(ctx, scheduler, maxPasses)
		},
	}
}

// nodeRun is a run on a model's nodes, under the stopping rule of the block rules.
type nodeRun struct {
	*modelBench
	state *rlgl.State
	block []uint8 // of each node
	moves []int   // in each block
	steps int
}

func (b *modelBench) startOnNodes() (run *nodeRun, err error) {
	if b.chain == nil {
		b.chain, err = b.model.Chain()
		if err != nil {
			return nil, err
		}
	}
	run = &nodeRun{modelBench: b, moves: make([]int, b.model.Blocks())}
	var cash []float64
	for block, size := range b.facts.Sizes {
		run.block = append(run.block, slices.Repeat([]uint8{uint8(block)}, size)...)
		cash = append(cash, slices.Repeat([]float64{b.facts.StartCash[block] / float64(size)}, size)...)
	}
	run.state, err = rlgl.Resume(b.chain, slices.Repeat([]float64{1 / b.nodes}, len(cash)), cash)
	return run, err
}

func (r *nodeRun) follow(ctx context.Context, scheduler rlgl.Scheduler, maxPasses int) (Method, error) {
	var points curve
	watch, status := stallWatch{patience: patience * len(r.block)}, rlgl.Status("")
	for ctx.Err() == nil {
		cash := r.state.Norm()
		switch {
		case cash <= r.eps:
			status = rlgl.Converged
		case watch.stalled(r.steps, cash):
			status = rlgl.Stalled
		case r.steps/len(r.block) >= maxPasses:
			status = rlgl.OutOfPasses
		}
		if status != "" {
			return points.end(r.now(cash), status), nil
		}
		points.Offer(func() Point { return r.now(cash) })
		stuck, err := r.advance(scheduler, cash-r.eps)
		if err != nil {
			return Method{}, err
		}
		if stuck {
			status = rlgl.Stalled
		}
	}
	return Method{}, ctx.Err()
}

// advance moves until the norm may have fallen by gap, or a round ends. A move
// lowers the norm by at most twice its cash, so the step that reaches eps is
// found without adding up all nodes at every step.
func (r *nodeRun) advance(scheduler rlgl.Scheduler, gap float64) (stuck bool, err error) {
	for {
		green := scheduler.Next(r.state)
		if len(green) == 0 {
			return true, nil
		}
		for _, node := range green {
			if node < 0 || node >= len(r.block) {
				return false, fmt.Errorf("a green light for node %d, and the nodes are 0 to %d", node, len(r.block)-1)
			}
			gap -= 2 * math.Abs(r.state.Cash(node))
			r.moves[r.block[node]]++
		}
		r.steps++
		if err := r.state.Move(green); err != nil || gap <= 0 || r.steps%len(r.block) == 0 {
			return false, err
		}
	}
}

// now charges each node its share of its block's cost, which the model may set freely.
func (r *nodeRun) now(cash float64) Point {
	cost := 0.0
	for block, moves := range r.moves {
		cost += float64(moves) * r.facts.Costs[block] / float64(r.facts.Sizes[block])
	}
	return r.point(r.steps, cost, cash, func() (distance float64) {
		for node, estimate := range r.state.Estimate() {
			distance += math.Abs(estimate - r.facts.Stationary[r.block[node]]/float64(r.facts.Sizes[r.block[node]]))
		}
		return distance
	})
}
