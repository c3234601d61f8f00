package aiming

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
)

// Ranks is a set of blocks: bit i stands for rank i.
type Ranks uint64

// Cheapest returns the first so many ranks.
func Cheapest(count int) Ranks { return 1<<count - 1 }

// Has reports whether the set holds the rank.
func (s Ranks) Has(rank int) bool { return s>>rank&1 == 1 }

// Rule is one member of the family of aiming rules. It has three phases, of which the first two are optional:
//
//  1. The Lead dearest blocks fall to Level, while all the others still pull.
//  2. The dear blocks below Level rise past it.
//  3. The dear blocks fall to the lowest of them, as far as whole steps go without passing it.
//     When none can, the lever moves. That shortens their steps, so they correct their aim digit by digit.
type Rule struct {
	// Lever holds the blocks that stand off. The others are the dear ones.
	Lever Ranks
	// Mirrored turns the positions upside down, for a lever that stands above.
	Mirrored bool
	// Level is a position after mirroring, or NoLevel.
	Level float64
	Lead  int
	// In phase 2 the lever rises too, up to this far below Level, so that it holds no block down.
	Reserve float64
	// Stride is about the share of its gap that a block closes in one move, unless one step closes more.
	Stride float64
}

// AfterFall returns the rule for positions that count from a dearest block that has fallen so far.
func (r Rule) AfterFall(fall float64) Rule {
	if r.Mirrored {
		fall = -fall
	}
	r.Level += fall
	return r
}

// NoLevel leaves a rule only its last phase.
var NoLevel = math.Inf(-1)

// leastPull ends a block's approach to a level, as a share of its distance. With
// less, its mean lies short of the level, and it would creep on for ever.
const leastPull = 0.02

// steering is a rule at work in a run.
type steering struct {
	rule        Rule
	dear, lever []int
	// strides holds the steps of each block's longest move, and strideShares the part of its gap that this closes.
	strides      []int
	strideShares []float64
	// negligible holds the miss of each dear block that may be left at eps.
	negligible []float64
	// apart is the norm of the cash when a dear block was last seen far from its target.
	apart float64
}

func (r *Run) steer(rule Rule) {
	r.rule, r.dear, r.lever = rule, r.dear[:0], r.lever[:0]
	if rule.Mirrored {
		floats.Scale(-1, r.positions)
		floats.Scale(-1, r.gaps)
	}
	for i := range r.positions {
		if rule.Lever.Has(i) {
			r.lever = append(r.lever, i)
		} else {
			r.dear = append(r.dear, i)
		}
	}
	r.setStrides()
	// A miss leaves cash in its own block, and as much in the others. All together may take half of eps.
	for _, i := range r.dear {
		r.negligible[i] = r.eps / (4 * float64(len(r.dear)) * r.Flow[i])
	}
}

// setStrides lets the cheaper blocks of the lever, and of the dear ones, take
// longer moves, since what they waste counts for less.
func (r *Run) setStrides() {
	const longest = 5 // times the rule's stride
	for i, weight := range r.Weight {
		group := r.dear
		if r.rule.Lever.Has(i) {
			group = r.lever
		}
		dearest := r.Weight[group[len(group)-1]]
		stride := r.rule.Stride * min(max(math.Sqrt(dearest/weight), 1), longest)
		if steps := int(min(max(stride/r.Rate[i], 1), blockmodel.StepLimit)); steps != r.strides[i] {
			r.strides[i], r.strideShares[i] = steps, r.share(Move{i, steps})
		}
	}
}

// choice is the block of the highest merit so far, with how far it may go.
type choice struct {
	rank        int
	merit, room float64
}

func (c *choice) consider(rank int, merit, room float64) {
	if merit > c.merit {
		*c = choice{rank, merit, room}
	}
}

func (c choice) made() bool { return c.merit > 0 }

var unlimited = math.Inf(1)

func (r *Run) next() Move {
	if r.rule.Lead > 0 {
		if c := r.lead(); c.made() {
			r.apart = r.norm
			return r.shortOf(c)
		}
		r.rule.Lead = 0
	}
	target := unlimited
	for _, i := range r.dear {
		if r.positions[i] < target {
			target = r.positions[i]
		}
	}
	if target < r.rule.Level {
		if c := r.raise(); c.made() {
			r.apart = r.norm
			return r.past(c)
		}
		r.rule.Level = NoLevel
	}
	if c := r.lower(target); c.made() {
		return r.shortOf(c)
	}
	rank := r.release()
	return Move{rank, r.strides[rank]}
}

func (r *Run) lead() (best choice) {
	for _, i := range r.dear[max(0, len(r.dear)-r.rule.Lead):] {
		gap, miss := r.gaps[i], r.positions[i]-r.rule.Level
		if step := gap * r.Leave[i]; r.Caution*step <= miss && gap > leastPull*miss {
			best.consider(i, gap*r.merit[i], miss-float64((r.Caution-1)*step))
		}
	}
	return best
}

func (r *Run) raise() (best choice) {
	for i, position := range r.positions {
		need := r.rule.Level - position
		if r.rule.Lever.Has(i) {
			need -= r.rule.Reserve
		}
		if rise := -r.gaps[i]; need > 0 && rise > leastPull*need {
			best.consider(i, rise*r.merit[i], need)
		}
	}
	return best
}

// lower also lets the lever fall while a dear block does, since that strengthens its pull.
func (r *Run) lower(target float64) (best choice) {
	const fewSteps = 4 // a miss that takes more is no mere correction
	for _, i := range r.dear {
		gap, miss := r.gaps[i], r.positions[i]-target
		step := gap * r.Leave[i]
		if r.Caution*step > miss || miss <= r.negligible[i] {
			continue
		}
		best.consider(i, gap*r.merit[i], miss-float64((r.Caution-1)*step))
		if r.Caution*fewSteps*step < miss || gap < miss {
			r.apart = r.norm
		}
	}
	if best.made() {
		for _, i := range r.lever {
			best.consider(i, r.gaps[i]*r.merit[i], unlimited)
		}
	}
	return best
}

// release returns the lever's best block, or any block once the lever is spent.
func (r *Run) release() (rank int) {
	const spent = 1e-3 // as a share of all cash
	var best choice
	held := 0.0
	for _, i := range r.lever {
		gap := math.Abs(r.gaps[i])
		held += float64(gap * r.Flow[i])
		best.consider(i, gap*r.merit[i], unlimited)
	}
	if held < spent*r.norm {
		r.apart = r.norm
		for _, i := range r.dear {
			best.consider(i, math.Abs(r.gaps[i])*r.merit[i], unlimited)
		}
	}
	return best.rank
}

// shortOf returns the longest move that stays within the choice's room, and past the shortest that leaves it.
func (r *Run) shortOf(c choice) Move { return Move{c.rank, max(1, r.stepsWithin(c))} }
func (r *Run) past(c choice) Move    { return Move{c.rank, min(r.stepsWithin(c)+1, r.strides[c.rank])} }

func (r *Run) stepsWithin(c choice) int {
	stride, gap := r.strides[c.rank], math.Abs(r.gaps[c.rank])
	if stride == 1 || c.room >= r.strideShares[c.rank]*gap {
		return stride
	}
	return min(stride, int(-math.Log1p(-c.room/gap)/r.Rate[c.rank]))
}
