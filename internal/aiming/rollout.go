package aiming

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// Rules are compared at a stride that costs about 1% and saves most of the work.
	roughStride = 0.2
	// workPerDecision is about half a second. It binds only for dozens of blocks, or millions of moves.
	workPerDecision = 200_000_000
)

// fineStrides are tried on the rule that wins. The loss falls about as the stride does, so the last leaves next to none.
var fineStrides = []float64{0.03, 0.003}

// The values tried for each trait of a rule. The first is the plainest.
var (
	// A level is at one of the two dearest blocks, or at such a share of the dear blocks' range.
	levels   = []float64{0, atDearest, atSecond, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 0.95}
	reserves = []float64{1, 0.4, 0.15, 0.05}
	leads    = []int{0, 1, 2, 4}
)

const atDearest, atSecond = -1, -2

// traits describes a rule apart from the scale of the positions.
type traits struct {
	lever          Ranks
	mirrored       bool
	level, reserve float64
	lead           int
}

// scored is a rule with its simulated cost.
type scored struct {
	traits
	cost float64
}

// decision is the search for the cheapest rule from one state.
type decision struct {
	run       *Run
	positions []float64
	tried     map[traits]bool
	workLimit int64
}

// bestRule returns the cheapest rule found from the positions, with its cost. That
// is infinite if none stays under the ceiling. The family has too many members to try
// all, so the best few of a coarse sample are improved trait by trait.
func (r *Run) bestRule(positions []float64, ceiling float64) (Rule, float64) {
	// Starts that cost up to so many times the best can still win.
	const slack = 2
	// Six finalists gain 3% over three. With dozens of blocks each takes too long.
	finalists := min(max(100/len(positions), 2), 6)
	// An estimate can be off by about this factor.
	const doubt = 1.1
	d := decision{run: r, positions: positions, tried: map[traits]bool{}, workLimit: r.Work + workPerDecision}
	var ranking []scored
	bar := slack * ceiling
	for _, group := range d.sample() {
		best := scored{cost: bar}
		for _, t := range group {
			if s := d.score(t, best.cost); s.cost < best.cost {
				best = s
			}
		}
		if best.cost < bar {
			ranking = append(ranking, best)
			slices.SortStableFunc(ranking, byCost)
			ranking = ranking[:min(len(ranking), finalists)]
			bar = min(bar, slack*best.cost)
		}
	}
	best, least := d.rule(traits{}), math.Inf(1)
	for _, start := range ranking {
		if finalist := d.descend(start); finalist.cost < least*doubt {
			rule := d.rule(finalist.traits)
			if cost := r.Simulate(positions, Plan{Rule: rule}, min(least, ceiling*doubt)); cost < least {
				best, least = rule, cost
			}
		}
	}
	return d.refine(best, least)
}

func byCost(a, b scored) int { return cmp.Compare(a.cost, b.cost) }

// sample returns a group of rules for each size of lever and each side. Sizes thin out
// away from the ends. Large levers come first, as they are the quickest to estimate.
func (d *decision) sample() (groups [][]traits) {
	n := len(d.positions)
	for size := n - 1; size > 0; size -= 1 + min(size, n-size)/3 {
		for _, mirrored := range []bool{false, true} {
			lever := Cheapest(size)
			group := []traits{
				{lever: lever, mirrored: mirrored},
				{lever: d.lowestForItsWeight(size, mirrored), mirrored: mirrored},
				{lever: lever, mirrored: mirrored, level: atDearest, reserve: reserves[2]},
				{lever: lever, mirrored: mirrored, level: atSecond, reserve: reserves[0], lead: 1},
			}
			for _, level := range []float64{0.6, 0.8, 0.95} {
				group = append(group, traits{lever: lever, mirrored: mirrored, level: level, reserve: reserves[1], lead: 1})
			}
			groups = append(groups, group)
		}
	}
	// Without a lever all blocks fall to the lowest, which always converges.
	return append(groups, []traits{{}})
}

// lowestForItsWeight chooses a lever by position too, which matters where weights nearly tie.
func (d *decision) lowestForItsWeight(size int, mirrored bool) (lever Ranks) {
	heights := d.heights(mirrored)
	top, ranks := slices.Max(heights), make([]int, len(heights))
	for i := range ranks {
		ranks[i] = i
	}
	worth := func(i int) float64 { return (top - heights[i]) / d.run.Weight[i] }
	slices.SortStableFunc(ranks, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
	for _, rank := range ranks[:size] {
		lever |= 1 << rank
	}
	return lever
}

// descend is coordinate descent on the traits.
func (d *decision) descend(best scored) scored {
	const rounds = 2 // the second lets the first traits answer to the later ones
	try := func(change func(*traits)) {
		t := best.traits
		change(&t)
		if s := d.score(t, best.cost); s.cost < best.cost {
			best = s
		}
	}
	for range rounds {
		for _, level := range levels {
			try(func(t *traits) { t.level, t.reserve = level, cmp.Or(t.reserve, reserves[0]) })
		}
		for _, reserve := range reserves {
			try(func(t *traits) { t.reserve = reserve })
		}
		for _, lead := range leads {
			try(func(t *traits) { t.lead = lead })
		}
		for _, rank := range d.nearTheLeversEnd(best.lever) {
			try(func(t *traits) { t.lever ^= 1 << rank })
		}
	}
	return best
}

// nearTheLeversEnd returns the blocks that may join or leave the lever.
func (d *decision) nearTheLeversEnd(lever Ranks) (ranks []int) {
	const below, above = 8, 3 // all that can matter, up to a dozen blocks
	end := bits.Len64(uint64(lever))
	for rank := max(0, end-below); rank < min(len(d.positions), end+above); rank++ {
		ranks = append(ranks, rank)
	}
	return ranks
}

// score gives an infinite cost to a rule that is over the ceiling, or was tried before, or comes too late.
func (d *decision) score(t traits, ceiling float64) scored {
	if t.level == 0 || t.lever == Cheapest(len(d.positions)) {
		t.level, t.reserve, t.lead = 0, 0, 0
	}
	if d.tried[t] || d.run.Work > d.workLimit {
		return scored{t, math.Inf(1)}
	}
	d.tried[t] = true
	return scored{t, d.run.Estimate(d.positions, Plan{Rule: d.rule(t)}, ceiling)}
}

func (d *decision) heights(mirrored bool) []float64 {
	heights := slices.Clone(d.positions)
	if mirrored {
		floats.Scale(-1, heights)
	}
	return heights
}

func (d *decision) rule(t traits) Rule {
	rule := Rule{Lever: t.lever, Mirrored: t.mirrored, Level: NoLevel, Lead: t.lead, Stride: roughStride}
	if t.level == 0 {
		return rule
	}
	heights := d.heights(t.mirrored)
	var dear []float64
	for rank, height := range heights {
		if !t.lever.Has(rank) {
			dear = append(dear, height)
		}
	}
	if t.level > 0 {
		rule.Level = slices.Min(dear) + float64(t.level*(slices.Max(dear)-slices.Min(dear)))
	} else {
		rule.Level = dear[max(0, len(dear)+int(t.level))]
	}
	rule.Reserve = t.reserve * (rule.Level - slices.Min(heights))
	return rule
}

// refine shortens the rule's moves while that saves cost.
func (d *decision) refine(rule Rule, cost float64) (Rule, float64) {
	for _, stride := range fineStrides {
		if math.IsInf(cost, 1) || rule.Stride < 2*slices.Min(d.run.Rate) {
			break
		}
		finer := rule
		finer.Stride = stride
		finerCost := d.run.Simulate(d.positions, Plan{Rule: finer}, cost)
		if finerCost >= cost {
			break
		}
		rule, cost = finer, finerCost
	}
	return rule, cost
}
