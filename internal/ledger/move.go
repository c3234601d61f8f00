package ledger

import (
	"fmt"
	"math"
	"slices"
)

// Move takes one step, in which the green nodes pass on all their cash at the same time.
func (l *Ledger) Move(green []int) error {
	for _, node := range green {
		if uint(node) >= uint(len(l.Direct)) {
			return fmt.Errorf("green light for node %d: nodes run from 0 to %d", node, len(l.Direct)-1)
		}
	}
	l.amounts = l.amounts[:0]
	var moving, cancelled float64
	for _, node := range green {
		pooled := l.pooledCash(node)
		amount := l.Direct[node] + pooled
		l.Direct[node] = -pooled
		l.amounts = append(l.amounts, amount)
		moving, cancelled = moving+math.Abs(amount), cancelled+math.Abs(pooled)
	}
	for k, node := range green {
		l.send(node, l.amounts[k])
	}
	for k, waiting := range l.waiting {
		l.Pooled[k] = waiting.Value()
	}
	l.effort++
	// Cash that is a tiny difference of its direct and pooled parts has lost its digits.
	if imprecise := moving > 0 && moving < 1e-9*cancelled; imprecise || l.effort > l.foldInterval() {
		l.Fold()
	}
	return nil
}

// foldInterval is an effort that dwarfs a fold's, yet is a fraction of a pass.
func (l *Ledger) foldInterval() int { return len(l.Direct) + l.Chain.Graph().Edges()/4 }

func (l *Ledger) send(node int, amount float64) {
	targets, weights := l.Chain.Graph().Out(node)
	direct, perWeight := l.Direct, amount*l.Chain.Follow(node)
	if weights == nil {
		for _, to := range targets {
			direct[to] += perWeight
		}
	} else {
		for k, to := range targets {
			direct[to] += perWeight * weights[k]
		}
	}
	l.jump(node, amount)
	l.History[node] += amount
	l.cost.Add(l.Chain.Cost(node))
	l.Moved = append(l.Moved, int32(node))
	l.effort += 1 + len(targets)
}

func (l *Ledger) jump(node int, amount float64) {
	jumps := l.Chain.Jumps(node)
	if len(jumps) > 1 && l.Chain.Follow(node) == 0 && l.leak == 0 {
		// The likeliest pool gets exactly what the others leave, since rounded
		// probabilities do not sum to 1.
		rest := &l.waiting[slices.Index(jumps, slices.Max(jumps))]
		rest.Add(amount)
		for k, jump := range jumps {
			if pool := &l.waiting[k]; pool != rest {
				pool.Add(amount * jump)
				rest.Add(-amount * jump)
			}
		}
		return
	}
	for k, jump := range jumps {
		if k == 0 {
			jump -= l.leak
		}
		l.waiting[k].Add(amount * jump)
	}
}

func (l *Ledger) pooledCash(node int) float64 {
	if l.evenShare > 0 {
		return l.Pooled[0] * l.evenShare
	}
	cash, pools := 0.0, l.Chain.Pools()
	for k, pooled := range l.Pooled {
		if pooled != 0 {
			cash += pooled * pools[k].Share(node)
		}
	}
	return cash
}
