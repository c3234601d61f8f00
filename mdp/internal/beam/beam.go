// Package beam improves a schedule by beam search on exact states. It touches
// packages problem, search and valueiteration.
package beam

import (
	"context"
	"math/bits"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// beam is a forward search on exact states. They are sorted into buckets by cost
// so far, and each bucket keeps the most promising state of its best cells.
type beam struct {
	*problem.Problem
	// estimate guesses the cost of finishing from cash of the given norm.
	estimate func(cash []float64, norm float64) float64
	// cell, if set, names a set of states so alike that the beam keeps only one. It is
	// called right after estimate, for the same cash.
	cell    func(cash []float64) uint64
	actions []blockmodel.Action
	width   int
	// The search keeps so many steps of the rival, and looks for a cheaper end.
	rival blockmodel.Run
	kept  int
	// pooling, if over 1, widens the buckets to that many cheapest steps.
	pooling float64
	// Past this much work, if set, the beam narrows to a tenth.
	allowance int64
	// aims, if set, adds runs of one block that land near a turnpike.
	aims *aims

	// Costs count from the end of the steps kept.
	ceiling, bucketCost float64
	buckets             []*bucket
	spare               []*bucket
	trail               []trailStep
	best                blockmodel.Run
	states              int64
}

// trailStep records how a kept state was reached; the root's parent is −1.
type trailStep struct {
	parent int32
	// action is an index into the beam's actions, which is taken so many times.
	action, repeats uint16
}

// newBeam returns a beam that lacks only its guide and its width.
func newBeam(s *search.State, kept int) beam {
	return beam{Problem: s.Problem, actions: promisingActions(s.Problem), rival: s.Best, kept: kept, ceiling: s.Model.Cost(s.Best.Schedule[kept:]...)}
}

// Each step moves on by at least a bucket, so this also limits a schedule's length.
const maxBuckets = 100_000

// bucketCount returns how many buckets the beam needs to spend its ceiling. There
// is one per cheapest step, unless so many such steps could do no good.
func (b *beam) bucketCount() int {
	const stepsPerPass, fewestPasses = 200, 10
	steps := float64(len(b.rival.Schedule) - b.kept)
	useful := max(stepsPerPass*max(b.ceiling/b.Cost(b.Model.All()), fewestPasses), 2*steps)
	count := min(b.ceiling/slices.Min(b.Costs), useful, maxBuckets)
	return int(min(count, max(count/max(b.pooling, 1), 2*steps))) + 1
}

// run returns the cheapest schedule found, replayed exactly but without its cash, and the states examined.
func (b beam) run(ctx context.Context) (best blockmodel.Run, states int64) {
	if b.width == 0 {
		return best, 0
	}
	b.buckets = make([]*bucket, b.bucketCount()+1)
	b.bucketCost = b.ceiling / float64(len(b.buckets)-1)
	costs := make([]float64, len(b.actions))
	for i, action := range b.actions {
		costs[i] = b.Cost(action)
	}
	b.admit(0, candidate{trailStep: trailStep{parent: -1}}, b.rival.Cash[b.kept])
	for index := 0; index < len(b.buckets) && ctx.Err() == nil; index++ {
		if current := b.buckets[index]; current != nil {
			if b.allowance > 0 && b.weigh(b.states) > b.allowance {
				current.width = b.width/10 + 1
			}
			current.thin()
			b.expand(index, costs)
			b.spare = append(b.spare, current)
		}
	}
	return b.best, b.weigh(b.states)
}

// Costs summed in float64 tie if they are within this factor.
const sameCost = 1 + 1e-12

func (b *beam) expand(index int, costs []float64) {
	current, child := b.buckets[index], make([]float64, b.Blocks, b.Blocks+8)
	for at, parent := range current.candidates {
		b.trail = append(b.trail, parent.trailStep)
		cash, from := current.cashOf(at), int32(len(b.trail)-1)
		exact.Balance(cash)
		for i, action := range b.actions {
			if cost := parent.cost + costs[i]; cost <= b.ceiling*sameCost {
				b.consider(index, candidate{cost: cost, trailStep: trailStep{from, uint16(i), 1}}, child, b.Apply(child, cash, action))
			}
		}
		if b.aims == nil {
			continue
		}
		for block, steps := range b.aims.from(cash) {
			// The first actions are those of one block. A run that is under way was considered at its start.
			if cost := parent.cost + float64(float64(steps)*costs[block]); cost <= b.ceiling*sameCost && (int(parent.action) != block || parent.parent < 0) {
				b.consider(index, candidate{cost: cost, trailStep: trailStep{from, uint16(block), uint16(steps)}}, child, b.aims.repeat(child, cash, block, steps))
			}
		}
	}
}

func (b *beam) consider(index int, c candidate, cash []float64, norm float64) {
	b.states++
	if norm <= b.Eps && b.finish(c, norm) {
		return
	}
	c.score = c.cost + b.estimate(cash, norm)
	b.admit(max(index+1, int(c.cost/b.bucketCost)), c, cash)
}

// finish reports whether the candidate really ends the run, and keeps it if it is the best.
func (b *beam) finish(last candidate, norm float64) bool {
	if b.best.Converged && last.cost*sameCost > b.ceiling && norm >= 0.99*b.best.FinalCash {
		return true
	}
	var tail blockmodel.Schedule
	for step := last.trailStep; step.parent >= 0; step = b.trail[step.parent] {
		for range step.repeats {
			tail = append(tail, b.actions[step.action])
		}
	}
	slices.Reverse(tail)
	run := b.Model.Trial(slices.Concat(b.rival.Schedule[:b.kept], tail).Rule(), b.Eps)
	b.states += search.ReplayStates * int64(len(run.Schedule))
	if problem.Better(run, b.best) {
		b.best, b.ceiling = run, b.Model.Cost(run.Schedule[b.kept:]...)
	}
	return run.Converged
}

func (b *beam) admit(index int, c candidate, cash []float64) {
	if index >= len(b.buckets) {
		return
	}
	if b.buckets[index] == nil {
		b.buckets[index] = b.emptyBucket()
	}
	if into := b.buckets[index]; c.score < into.cutoff {
		if b.cell != nil {
			c.cell = b.cell(cash)
			b.states++
		}
		into.add(c, cash)
		b.states += admitStates
	}
}

func (b *beam) emptyBucket() *bucket {
	last := len(b.spare) - 1
	if last < 0 {
		return newBucket(b.width, b.Blocks, b.cell != nil)
	}
	used := b.spare[last]
	b.spare = b.spare[:last]
	used.empty()
	return used
}

// Putting a candidate in a bucket takes about as long as looking at this many states.
const admitStates = 1

// widthFor returns the greatest width that so much work and 150 MB allow, which may be 0.
func (b *beam) widthFor(states int64) int {
	const mostBytes, candidateBytes, trailBytes = 150e6, 32, 8
	buckets := b.bucketCount()
	byWork := states / b.weigh(int64(buckets*(len(b.actions)+8*admitStates)))
	// The buckets within a dearest step are open at once, and each holds up to twice the width.
	open := float64(buckets) * min(1, b.Cost(b.Model.All())/b.ceiling)
	byMemory := mostBytes / (open*2*float64(candidateBytes+8*b.Blocks) + float64(buckets*trailBytes))
	return int(min(byWork, int64(byMemory)))
}

// weigh charges more for the states of many blocks, whose levels take longer.
func (b *beam) weigh(states int64) int64 {
	const squaredBlocksPerState = 100
	return states + states*int64(b.Blocks*b.Blocks)/squaredBlocksPerState
}

// promisingActions lists each block alone, in their order. Up to four blocks, all
// other actions follow. With more, those are the pairs and the sets of the cheapest few.
func promisingActions(p *problem.Problem) (actions []blockmodel.Action) {
	const allUpTo, pairsAmong = 4, 8
	for block := range p.Blocks {
		actions = append(actions, blockmodel.Green(block))
	}
	cheapest := p.Levels().Order[:min(p.Blocks, pairsAmong)]
	for set := uint(1); set < 1<<len(cheapest); set++ {
		if size := bits.OnesCount(set); size == 2 || (size > 2 && (p.Blocks <= allUpTo || set&(set+1) == 0)) {
			var action blockmodel.Action
			for i, block := range cheapest {
				action |= blockmodel.Action(set>>i&1) << block
			}
			actions = append(actions, action)
		}
	}
	return actions
}
