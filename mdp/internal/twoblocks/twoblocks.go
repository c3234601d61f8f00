// Package twoblocks solves two blocks exactly. It touches packages problem and search.
package twoblocks

import (
	"context"
	"math"
	"math/big"
	"sort"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// A drop or a cost, summed from a few terms that are each right to the last bits,
// is within this share of the truth, with a factor of ten to spare.
const rounding = 1e-14

// mixSearch looks for the cheapest mix of actions that reaches eps.
type mixSearch struct {
	*search.State
	start *big.Rat
	need  float64
	// cheapest is the best mix so far, at the cost least. It is empty while none beats the search's best.
	cheapest mix
	least    float64
	// unsettled is a lower bound on the mixes that were too long, or not looked at.
	unsettled float64
}

// Solve is exact. The actions commute, so only their counts matter.
func Solve(ctx context.Context, s *search.State) {
	t := mixSearch{State: s, least: s.Best.Cost, unsettled: math.Inf(1)}
	t.start, t.need = start(s.Problem)
	finished := true
	for _, pair := range pairs(s.Problem, t.need) {
		if !t.scan(ctx, pair[0], pair[1]) {
			finished = false
		}
	}
	if t.cheapest.steps() > 0 {
		s.Offer(s.Model.Replay(t.cheapest.schedule(), s.Eps))
	}
	s.RaiseBound(min(t.least, t.unsettled))
	s.Stuck = finished && !s.Proved()
}

// scan tries each count of the action that is dearer for its drop, with as few
// steps of the other as then reach eps. It reports false if it was stopped.
func (t *mixSearch) scan(ctx context.Context, thrifty, other item) (finished bool) {
	const countsPerLook = 1 << 12 // at the context, which takes a lock
	if other.cost/other.drop < thrifty.cost/thrifty.drop {
		thrifty, other = other, thrifty
	}
	doubt := rounding * t.need
	for count := 0; ; count++ {
		spent, left := float64(count)*other.cost, t.need-float64(float64(count)*other.drop)
		// No mix with this count, or a higher one, costs less than floor.
		floor := (spent + float64(max(0, left-doubt)*thrifty.cost/thrifty.drop)) * (1 - rounding)
		if floor >= t.least {
			return true
		}
		stopped := t.Remaining() < 0 || (count%countsPerLook == 0 && ctx.Err() != nil)
		if stopped || count > blockmodel.StepLimit {
			t.unsettled = min(t.unsettled, floor)
			return !stopped
		}
		fewest, enough := max(0, math.Ceil((left-doubt)/thrifty.drop)), max(0, math.Floor((left+doubt)/thrifty.drop)+1)
		if (spent+float64(fewest*thrifty.cost))*(1-rounding) < t.least {
			t.settle(mix{[2]item{thrifty, other}, [2]float64{fewest, float64(count)}}, enough)
		}
		if enough == 0 {
			return true
		}
	}
}

// settle raises the mix's first count, at most to enough, until it reaches eps,
// and keeps the mix if it is the cheapest.
func (t *mixSearch) settle(m mix, enough float64) {
	const statesPerProduct = 1000 // in 256 bits
	inDoubt := min(enough-m.counts[0], blockmodel.StepLimit+1-m.steps())
	m.counts[0] += float64(sort.Search(int(max(0, inDoubt)), func(more int) bool {
		longer := m
		longer.counts[0] += float64(more)
		t.Spend(statesPerProduct)
		return longer.leaves(t.start) <= t.Eps
	}))
	switch cost := m.cost(t.Exact); {
	case m.steps() > blockmodel.StepLimit:
		t.unsettled = min(t.unsettled, cost)
	case cost < t.least:
		t.cheapest, t.least = m, cost
	}
}
