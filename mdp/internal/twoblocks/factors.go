package twoblocks

import (
	"math"
	"math/big"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// item is an action of two blocks, which multiplies any cash by the same factor.
type item struct {
	action blockmodel.Action
	factor *big.Rat
	// drop is −ln factor, but at most a little more than any run needs.
	cost, drop float64
}

// start returns the norm of the starting cash, and the drop that brings
// it down to the largest norm that rounds to eps.
func start(p *problem.Problem) (norm *big.Rat, need float64) {
	norm = new(big.Rat).Abs(p.Exact.Start[0])
	norm.Add(norm, norm)
	end := new(big.Rat).Add(new(big.Rat).SetFloat64(p.Eps), new(big.Rat).SetFloat64(math.Nextafter(p.Eps, 1)))
	end.Quo(end, big.NewRat(2, 1))
	return norm, minusLog(end.Quo(end, norm))
}

// pairs returns pairs of actions, one of which makes a cheapest schedule.
// Moving both blocks at once costs the same as moving one and then the other, so
// whichever of these leaves more cash is never needed.
func pairs(p *problem.Problem, need float64) [][2]item {
	newItem := func(action blockmodel.Action, factor *big.Rat) item {
		return item{action, factor, p.Cost(action), min(need+1, minusLog(factor))}
	}
	stay := p.Exact.Transition
	first, second := newItem(blockmodel.Green(0), stay[0][0]), newItem(blockmodel.Green(1), stay[1][1])
	eigenvalue := new(big.Rat).Sub(stay[0][0], stay[1][0])
	both := newItem(blockmodel.Green(0, 1), eigenvalue.Abs(eigenvalue))
	if both.factor.Cmp(new(big.Rat).Mul(first.factor, second.factor)) > 0 {
		return [][2]item{{first, second}}
	}
	return [][2]item{{first, both}, {second, both}}
}

// minusLog returns −ln x for x in [0, 1], right to the last bits even next to 1.
func minusLog(x *big.Rat) float64 {
	if rounded := exact.Float(x); rounded < 0.5 {
		return -math.Log(rounded)
	}
	return -math.Log1p(exact.Float(new(big.Rat).Sub(x, big.NewRat(1, 1))))
}

// mix is so many steps of each of two items. The counts are whole, but may be past any int.
type mix struct {
	items  [2]item
	counts [2]float64
}

func (m mix) steps() float64 { return m.counts[0] + m.counts[1] }

// leaves returns the norm that the mix leaves of start, as a replay would round it.
func (m mix) leaves(start *big.Rat) float64 {
	const bits = 256
	norm := new(big.Float).SetPrec(bits).SetRat(start)
	for i, it := range m.items {
		square := new(big.Float).SetPrec(bits).SetRat(it.factor)
		for count := int(m.counts[i]); count > 0; count /= 2 {
			if count%2 == 1 {
				norm.Mul(norm, square)
			}
			square.Mul(square, square)
		}
	}
	rounded, _ := norm.Float64()
	return rounded
}

// cost is rounded once, as a run's is, so that ties are ties. Of counts too large for that, it is a little low.
func (m mix) cost(model *exact.Model) float64 {
	if m.steps() > math.MaxInt32 {
		return (float64(m.counts[0]*m.items[0].cost) + float64(m.counts[1]*m.items[1].cost)) * (1 - rounding)
	}
	var moves [2]int
	for i, it := range m.items {
		for block := range moves {
			if it.action.Has(block) {
				moves[block] += int(m.counts[i])
			}
		}
	}
	return model.Cost(moves[:])
}

func (m mix) schedule() blockmodel.Schedule {
	schedule := make(blockmodel.Schedule, 0, int(m.steps()))
	for i, it := range m.items {
		for range int(m.counts[i]) {
			schedule = append(schedule, it.action)
		}
	}
	return schedule
}
