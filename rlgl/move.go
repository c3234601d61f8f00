package rlgl

import (
	"fmt"
	"math"
	"slices"
)

// Move takes one step, in which the green nodes pass on all their cash at the
// same time. On average it takes time in proportion to their edges plus, for each
// of them, the number of pools. A node listed twice moves once and is charged twice.
func (s *State) Move(green []int) error {
	for _, node := range green {
		if uint(node) >= uint(len(s.direct)) {
			return fmt.Errorf("green light for node %d: nodes run from 0 to %d", node, len(s.direct)-1)
		}
	}
	s.amounts = s.amounts[:0]
	var moving, cancelled float64
	for _, node := range green {
		pooled := s.pooledCash(node)
		amount := s.direct[node] + pooled
		s.direct[node] = -pooled
		s.amounts = append(s.amounts, amount)
		moving, cancelled = moving+math.Abs(amount), cancelled+math.Abs(pooled)
	}
	for k, node := range green {
		s.send(node, s.amounts[k])
	}
	for k, waiting := range s.waiting {
		s.pooled[k] = waiting.Value()
	}
	s.effort++
	// Cash that is a tiny difference of its direct and pooled parts has lost its digits.
	if imprecise := moving > 0 && moving < 1e-9*cancelled; imprecise || s.effort > s.foldInterval() {
		s.Fold()
	}
	return nil
}

// foldInterval is an effort that dwarfs a fold's, yet is a fraction of a pass.
func (s *State) foldInterval() int { return len(s.direct) + s.chain.Graph().Edges()/4 }

func (s *State) send(node int, amount float64) {
	targets, weights := s.chain.Graph().Out(node)
	direct, perWeight := s.direct, amount*s.chain.Follow(node)
	if weights == nil {
		for _, to := range targets {
			direct[to] += perWeight
		}
	} else {
		for k, to := range targets {
			direct[to] += perWeight * weights[k]
		}
	}
	s.jump(node, amount)
	s.history[node] += amount
	s.cost.Add(s.chain.Cost(node))
	s.moved = append(s.moved, int32(node))
	s.effort += 1 + len(targets)
}

func (s *State) jump(node int, amount float64) {
	jumps := s.chain.Jumps(node)
	if len(jumps) > 1 && s.chain.Follow(node) == 0 && s.leak == 0 {
		// The likeliest pool gets exactly what the others leave, since rounded
		// probabilities do not sum to 1.
		rest := &s.waiting[slices.Index(jumps, slices.Max(jumps))]
		rest.Add(amount)
		for k, jump := range jumps {
			if pool := &s.waiting[k]; pool != rest {
				pool.Add(amount * jump)
				rest.Add(-amount * jump)
			}
		}
		return
	}
	for k, jump := range jumps {
		if k == 0 {
			jump -= s.leak
		}
		s.waiting[k].Add(amount * jump)
	}
}

func (s *State) pooledCash(node int) float64 {
	if s.evenShare > 0 {
		return s.pooled[0] * s.evenShare
	}
	cash, pools := 0.0, s.chain.Pools()
	for k, pooled := range s.pooled {
		if pooled != 0 {
			cash += pooled * pools[k].Share(node)
		}
	}
	return cash
}
