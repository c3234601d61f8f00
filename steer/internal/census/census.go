// Package census keeps account, block by block, of a chain's nodes and of the cash that
// crosses between its blocks. It touches only the chain.
package census

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
)

// Partition is a chain's nodes in blocks, with the edges that cross. It never changes.
type Partition struct {
	Labels []int
	// Members lists the nodes of each block in order, and Costs counts their edges.
	Members [][]int32
	Costs   []float64
	// exits lists those of each block, in the order of its members, as a sweep meets them.
	exits [][]exit
}

// exit is all the edges from a node to another block.
type exit struct {
	node, block int32
	probability float64
}

// New reads every edge once. The chain must have no pools, and each label must be below blocks.
func New(c *chain.Chain, labels []int, blocks int) *Partition {
	p := &Partition{Labels: labels, Members: make([][]int32, blocks), Costs: make([]float64, blocks), exits: make([][]exit, blocks)}
	var own []exit
	for node, block := range labels {
		p.Members[block] = append(p.Members[block], int32(node))
		p.Costs[block] += c.Cost(node)
		own = appendExits(own[:0], c, labels, node)
		p.exits[block] = append(p.exits[block], own...)
	}
	return p
}

func appendExits(exits []exit, c *chain.Chain, labels []int, node int) []exit {
	targets, weights := c.Graph().Out(node)
	for k, target := range targets {
		to, probability := int32(labels[target]), c.Follow(node)
		if int(to) == labels[node] {
			continue
		}
		if weights != nil {
			probability *= weights[k]
		}
		if at := slices.IndexFunc(exits, func(e exit) bool { return e.block == to }); at >= 0 {
			exits[at].probability += probability
		} else {
			exits = append(exits, exit{int32(node), to, probability})
		}
	}
	return exits
}

// Traffic adds up what the nodes have moved.
type Traffic struct {
	*Partition
	// Moved is each block's history, and crossed[a][b] the part of it that went to another block b.
	Moved   []float64
	crossed [][]float64
	// links counts the pairs of blocks that edges join.
	links int
	// block is the one being swept, and ahead holds the exits of its nodes still to come.
	block int
	ahead []exit
	// Totals follows each block's cash from where the caller last set it, and Stirred adds up the absolute cash that has crossed.
	Totals  []float64
	Stirred float64
}

// NewTraffic starts from what each node has moved so far, which must be positive.
func (p *Partition) NewTraffic(history func(node int) float64) *Traffic {
	blocks := len(p.Members)
	t := &Traffic{Partition: p, Moved: make([]float64, blocks), Totals: make([]float64, blocks)}
	t.crossed = slices.Collect(slices.Chunk(make([]float64, blocks*blocks), blocks))
	for block, members := range p.Members {
		t.Begin(block)
		for _, node := range members {
			t.Add(int(node), history(int(node)))
		}
	}
	t.links = t.countLinks()
	return t
}

// Begin starts a sweep of the block.
func (t *Traffic) Begin(block int) { t.block, t.ahead = block, t.exits[block] }

// Add notes that a node of that block moves so much cash. The nodes of a sweep must come in order.
func (t *Traffic) Add(node int, cash float64) {
	t.Moved[t.block] += cash
	for ; len(t.ahead) > 0 && int(t.ahead[0].node) <= node; t.ahead = t.ahead[1:] {
		if e := t.ahead[0]; int(e.node) == node {
			amount := cash * e.probability
			t.crossed[t.block][e.block] += amount
			t.Totals[t.block] -= amount
			t.Totals[e.block] += amount
			t.Stirred += math.Abs(amount)
		}
	}
}

// countLinks returns −1 if a block's traffic is not that of a chain.
func (t *Traffic) countLinks() (links int) {
	for block, row := range t.crossed {
		if !(t.Moved[block] > 0 && floats.Min(row) >= 0) {
			return -1
		}
		links += floats.Count(func(amount float64) bool { return amount > 0 }, row)
	}
	return links
}

// Transition returns the chain among the blocks, with each node weighed by its history. As that
// nears the stationary distribution, this becomes the exact aggregated chain. It is nil if
// negative cash has undone the traffic of a link, as only a history with negative entries allows.
func (t *Traffic) Transition() [][]float64 {
	if t.links < 0 || t.countLinks() != t.links {
		return nil
	}
	transition := make([][]float64, len(t.Moved))
	for a, row := range t.crossed {
		transition[a] = floats.ScaleTo(make([]float64, len(row)), 1/t.Moved[a], row)
		transition[a][a] = max(0, 1-floats.Sum(transition[a]))
	}
	return transition
}
