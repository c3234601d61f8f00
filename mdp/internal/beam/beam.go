// Package beam improves a schedule by beam search on exact states. It touches
// packages problem, search and valueiteration.
package beam

import (
	"context"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// guide steers a beam search.
type guide interface {
	// estimate guesses the cost of finishing from cash of the given norm.
	estimate(cash []float64, norm float64) float64
	// cell names a set of states so alike that the beam keeps only one of them.
	cell(cash []float64) uint64
}

// beam is a forward search on exact states. They are sorted into buckets by cost
// so far, and each bucket keeps the most promising state of its best cells.
type beam struct {
	*problem.Problem
	guide   guide
	actions []blockmodel.Action
	width   int
	// The search continues prefix, and looks for a cost of at most ceiling.
	prefix  blockmodel.Schedule
	ceiling float64
	// steps is the length of a known schedule.
	steps int
	// pooling, if over 1, widens the buckets to that many cheapest steps.
	pooling float64

	bucketCost float64
	buckets    []*bucket
	spare      []*bucket
	trail      []trailStep
	best       blockmodel.Run
	states     int64
}

// trailStep records how a kept state was reached; the root's parent is −1.
type trailStep struct {
	parent int32
	action uint16
}

// Each step moves on by at least a bucket, so this also limits a schedule's length.
const maxBuckets = 100_000

// bucketCount returns how many buckets the beam needs to spend its ceiling. There
// is one per cheapest step, unless so many such steps could do no good.
func (b *beam) bucketCount() int {
	const stepsPerPass, fewestPasses = 200, 10
	useful := max(stepsPerPass*max(b.ceiling/b.Cost(b.Model.All()), fewestPasses), 2*float64(b.steps))
	count := min(b.ceiling/slices.Min(b.Costs), useful, maxBuckets)
	return int(min(count, max(count/max(b.pooling, 1), 2*float64(b.steps)))) + 1
}

// Suits reports whether a beam has the buckets for a schedule as long as the best.
func Suits(s *search.State) bool { return len(s.Best.Schedule) < maxBuckets }

// run returns the cheapest schedule found, replayed exactly but without its cash, and the states examined.
func (b beam) run(ctx context.Context) (best blockmodel.Run, states int64) {
	head := b.Model.Replay(b.prefix, b.Eps)
	if head.Converged || head.Cost >= b.ceiling {
		return head, 0
	}
	b.buckets = make([]*bucket, b.bucketCount()+1)
	b.bucketCost = b.ceiling / float64(len(b.buckets)-1)
	costs := make([]float64, len(b.actions))
	for i, action := range b.actions {
		costs[i] = b.Cost(action)
	}
	first := int(head.Cost / b.bucketCost)
	b.admit(first, candidate{cost: head.Cost, trailStep: trailStep{parent: -1}}, head.Cash[len(head.Cash)-1])
	for index := first; index < len(b.buckets) && ctx.Err() == nil; index++ {
		if current := b.buckets[index]; current != nil {
			current.thin()
			b.expand(index, costs)
			b.spare = append(b.spare, current)
		}
	}
	const widthOfTwiceTheTime = 16_000 // buckets outgrow the cache
	states = b.weigh(b.states)
	return b.best, states + states*int64(b.width)/widthOfTwiceTheTime + search.ReplayStates*int64(len(b.prefix))
}

// Costs summed in float64 tie if they are within this factor.
const sameCost = 1 + 1e-12

func (b *beam) expand(index int, costs []float64) {
	current, child := b.buckets[index], make([]float64, b.Blocks, b.Blocks+8)
	for at, parent := range current.candidates {
		b.trail = append(b.trail, parent.trailStep)
		cash := current.cashOf(at)
		exact.Balance(cash)
		for i, action := range b.actions {
			next := candidate{cost: parent.cost + costs[i], trailStep: trailStep{int32(len(b.trail) - 1), uint16(action)}}
			if next.cost > b.ceiling*sameCost {
				continue
			}
			b.states++
			norm := b.Apply(child, cash, action)
			if norm <= b.Eps && b.finish(next, norm) {
				continue
			}
			next.score = next.cost + b.guide.estimate(child, norm)
			b.admit(max(index+1, int(next.cost/b.bucketCost)), next, child)
		}
	}
}

// finish reports whether the candidate really ends the run, and keeps it if it is the best.
func (b *beam) finish(last candidate, norm float64) bool {
	if b.best.Converged && last.cost*sameCost > b.best.Cost && norm >= 0.99*b.best.FinalCash {
		return true
	}
	var tail blockmodel.Schedule
	for step := last.trailStep; step.parent >= 0; step = b.trail[step.parent] {
		tail = append(tail, blockmodel.Action(step.action))
	}
	slices.Reverse(tail)
	run := b.Model.Trial(slices.Concat(b.prefix, tail).Rule(), b.Eps)
	b.states += search.ReplayStates * int64(len(run.Schedule))
	if problem.Better(run, b.best) {
		b.best, b.ceiling = run, run.Cost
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
		c.cell = b.guide.cell(cash)
		into.add(c, cash)
		b.states += admitStates
	}
}

func (b *beam) emptyBucket() *bucket {
	last := len(b.spare) - 1
	if last < 0 {
		return newBucket(b.width, b.Blocks)
	}
	used := b.spare[last]
	b.spare = b.spare[:last]
	used.empty()
	return used
}

// Putting a candidate in a bucket takes about as long as looking at this many states.
const admitStates = 2

// statesPerWidth predicts the work of a run.
func (b *beam) statesPerWidth() int64 {
	return b.weigh(int64(b.bucketCount() * (len(b.actions) + 4*admitStates)))
}

// weigh charges states so that the default budget lasts 20 to 30 seconds on two cores.
// Those of many blocks take longer. With four, the bound leaves the beams less than half.
func (b *beam) weigh(states int64) int64 {
	if b.Blocks == 4 {
		return states * 2 / 3
	}
	return states * int64(max(b.Blocks, 8)) / 8
}
