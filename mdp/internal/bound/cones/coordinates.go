package cones

import (
	"math/big"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// topWeight stretches the last coordinate. Cheap moves have no drop where it is
// the largest, and the bound does best if that covers the usual directions.
const topWeight = 2

// levelSystem is a model of three or four blocks in coordinates that cheap moves
// leave alone. There is one for each block but the dearest: the cash that it
// would hold if all the cheap blocks other than itself moved for ever, where all
// but the two dearest are cheap. The last coordinate is zero on a turnpike.
type levelSystem struct {
	System
	// unitCash holds the coordinates of a unit of cash in each block.
	unitCash []Point
}

// newLevelSystem works in rational arithmetic, so that each number is rounded once.
func newLevelSystem(p *problem.Problem) *levelSystem {
	order := p.Levels().Order
	kept := order[max(0, p.Blocks-MaxLevels-1):]
	// Without cheaper blocks to drain, this only puts the blocks in order.
	drain := endings(p.Exact.Transition, blockmodel.Green(order[:p.Blocks-len(kept)]...), kept)
	var rows [][]*big.Rat
	for _, block := range kept {
		rows = append(rows, p.Exact.Transition[block])
	}
	transition := exact.Product(rows, drain)
	weights := coordinateWeights(transition)
	unitCash, basis := exact.Product(drain, weights), zeroSumBasis(weights)

	s := &levelSystem{}
	s.System = System{Eps: p.Eps, LeastNorm: 1.0 / topWeight, Blocks: make([]Point, len(kept))}
	s.Start = roundPoint(exact.Product([][]*big.Rat{p.Exact.Start}, unitCash)[0])
	for _, row := range unitCash {
		s.unitCash = append(s.unitCash, roundPoint(row))
	}
	for l, cash := range basis {
		for block, amount := range cash {
			s.Blocks[block][l] = exact.Float(amount)
		}
	}
	for action := blockmodel.Action(1); action < 1<<len(kept); action++ {
		move, cost := exact.Identity(len(kept)), 0.0
		for i, block := range kept {
			if action.Has(i) {
				move[i], cost = transition[i], cost+p.Costs[block]
			}
		}
		s.Costs = append(s.Costs, cost)
		s.Actions = append(s.Actions, roundMatrix(exact.Product(exact.Product(basis, move), weights)))
	}
	return s
}

func (s *levelSystem) point(cash []float64) (point Point) {
	for block, amount := range cash {
		unit := &s.unitCash[block]
		point[0] += float64(amount * unit[0])
		point[1] += float64(amount * unit[1])
		point[2] += float64(amount * unit[2])
	}
	return point
}

// endings returns the part of each block's cash that ends in each of the given
// ones, if the moving blocks move for ever.
func endings(transition [][]*big.Rat, moving blockmodel.Action, ends []int) [][]*big.Rat {
	equations := exact.Identity(len(transition))
	for from, row := range transition {
		for to, probability := range row {
			if moving.Has(from) {
				equations[from][to].Sub(equations[from][to], probability)
			}
		}
	}
	parts := make([][]*big.Rat, len(transition))
	for from, row := range exact.Inverse(equations) {
		for _, end := range ends {
			parts[from] = append(parts[from], row[end])
		}
	}
	return parts
}

// coordinateWeights returns what a unit of cash in each block adds to each coordinate. The cheapest block comes first.
func coordinateWeights(transition [][]*big.Rat) [][]*big.Rat {
	top := len(transition) - 2
	cheap := blockmodel.Green(top) - 1
	weights := make([][]*big.Rat, len(transition))
	for block := range top + 1 {
		for from, part := range endings(transition, cheap&^blockmodel.Green(block), []int{block}) {
			weights[from] = append(weights[from], part[0])
		}
	}
	for _, row := range weights {
		row[top].Mul(row[top], big.NewRat(topWeight, 1))
	}
	return weights
}

// zeroSumBasis returns, for each coordinate, the cash of total zero that has it at 1 and the others at 0.
func zeroSumBasis(weights [][]*big.Rat) [][]*big.Rat {
	var withTotal [][]*big.Rat
	for _, row := range weights {
		withTotal = append(withTotal, append(slices.Clone(row), big.NewRat(1, 1)))
	}
	return exact.Inverse(withTotal)[:len(weights)-1]
}

func roundPoint(coordinates []*big.Rat) (point Point) {
	copy(point[:], exact.Floats(coordinates))
	return point
}

func roundMatrix(rows [][]*big.Rat) Matrix {
	m := Matrix{Keeps: [MaxLevels]bool{true, true, true}}
	identity := exact.Identity(len(rows))
	for from, row := range rows {
		m.Rows[from] = roundPoint(row)
		for to, entry := range row {
			m.Keeps[to] = m.Keeps[to] && entry.Cmp(identity[from][to]) == 0
		}
	}
	return m
}
