// Package idastar raises a lower bound by iterative-deepening A*, and so proves
// short schedules optimal. It touches packages problem, search and bound.
package idastar

import (
	"context"
	"math"
	"math/big"
	"sync/atomic"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/internal/parallel"
	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// Prove raises the lower bound by iterative deepening. A round visits every
// schedule whose cost so far plus bound is within a limit. If none of them ends,
// the optimum is above the limit; if one does, the cheapest is the optimum. A
// round that outruns the budget is discarded whole, so the outcome does not
// depend on the number of workers.
func Prove(ctx context.Context, s *search.State, units bound.Units, b bound.Admissible, budget int64) {
	// At this growth of the work from round to round, a quarter of it is repeated.
	// The last round aims at a part of what is left, since an overrun is wasted.
	const growth, safePart = 4, 0.7
	s.RaiseBound(units.CostAtStart(s.Problem, b))
	if s.Done() {
		return
	}
	tree := newTree(s.Problem, units, b)
	limit := units.MostBelow(s.LowerBound)
	stride, previous := max(1, limit/1000), int64(0)
	for !s.Done() && ctx.Err() == nil && stride > 0 {
		next := min(limit+stride, units.MostBelow(s.Best.Cost))
		result := tree.round(ctx, next, budget, s.Workers)
		spent := min(result.states, budget)
		s.Spend(spent)
		budget -= spent
		if !result.complete {
			return
		}
		s.Offer(result.best)
		s.RaiseBound(units.Cost(result.leastCut))
		if result.leastCut <= next {
			return // a path was cut by its depth, which no higher limit mends
		}
		limit = result.leastCut - 1
		// Work grows about exponentially with the limit; aim the next round at
		// a few times this one's, within what is left.
		wanted := min(growth, safePart*float64(budget)/float64(spent))
		observed := max(float64(spent)/float64(max(previous, 1)), 1.01)
		stride, previous = int64(math.Ceil(float64(stride)*min(2, math.Log(wanted)/math.Log(observed)))), spent
	}
}

// tree is the tree of all schedules from the starting cash.
type tree struct {
	*problem.Problem
	bound       bound.Admissible
	actionUnits []int64 // by action
	wideFlow    [][]exact.Wide
}

func newTree(p *problem.Problem, units bound.Units, b bound.Admissible) *tree {
	tr := &tree{Problem: p, bound: b}
	for action := range p.Model.All() + 1 {
		tr.actionUnits = append(tr.actionUnits, units.Of(action))
	}
	for a, row := range p.Exact.Transition {
		flow := append([]*big.Rat{}, row...)
		flow[a] = new(big.Rat).Sub(row[a], big.NewRat(1, 1))
		tr.wideFlow = append(tr.wideFlow, exact.Wides(flow))
	}
	return tr
}

// roundResult covers a part of the tree.
type roundResult struct {
	best blockmodel.Run
	// leastCut bounds the units of every schedule that was not followed to its end.
	leastCut int64
	states   int64
	complete bool
}

func (r *roundResult) merge(part roundResult) {
	if problem.Better(part.best, r.best) {
		r.best = part.best
	}
	r.leastCut, r.states, r.complete = min(r.leastCut, part.leastCut), r.states+part.states, r.complete && part.complete
}

func (t *tree) round(ctx context.Context, limit, budget int64, workers int) roundResult {
	const subtrees = 2048 // far more than workers, as their sizes differ wildly
	var spent atomic.Int64
	stop := func(states int64) bool { return spent.Add(states) > budget || ctx.Err() != nil }
	top := t.newWalker(limit, stop)
	frontier := []branch{{cash: exact.Wides(t.Exact.Start)}}
	for len(frontier) > 0 && len(frontier) < subtrees && top.result.complete {
		frontier = append(frontier[1:], top.children(frontier[0])...)
	}
	parts := make([]roundResult, len(frontier))
	var taken atomic.Int64
	parallel.For(workers, workers, func(int) {
		w := t.newWalker(limit, stop)
		for i := taken.Add(1) - 1; i < int64(len(frontier)); i = taken.Add(1) - 1 {
			parts[i] = w.exhaust(frontier[i])
		}
	})
	result := top.result
	for _, part := range parts {
		result.merge(part)
	}
	result.complete = result.complete && result.states <= budget
	if !result.complete {
		result.states = budget
	}
	return result
}
