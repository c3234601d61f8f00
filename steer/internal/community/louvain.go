package community

import (
	"context"
	"slices"
)

// finder counts its work, in entries of a graph read.
type finder struct {
	ctx  context.Context
	work int64
}

// louvain returns each node's community and the graph of the communities. Two of them
// merge if the flow between them is over resolution times what their volumes would give by chance.
func (d *finder) louvain(f *flows, resolution float64) (labels []int32, coarse *flows) {
	labels, coarse = identity(f.nodes()), f
	for {
		moved := identity(coarse.nodes())
		d.moveNodes(coarse, moved, resolution)
		communities := renumber(moved)
		if communities == coarse.nodes() {
			return labels, coarse
		}
		relabel(labels, moved)
		coarse = d.contract(coarse, moved, communities)
	}
}

func (d *finder) contract(f *flows, labels []int32, communities int) *flows {
	d.work += int64(len(f.targets))
	return f.contract(labels, communities)
}

// moveNodes lets each node join the community that gains the most modularity. A node is
// looked at again only when a neighbour has moved, as in the Leiden method.
func (d *finder) moveNodes(f *flows, labels []int32, resolution float64) {
	// Later rounds move ever fewer nodes, and the next level mends what they would.
	const mostRounds, nodesPerLook = 6, 1 << 12
	volumes, t := make([]float64, f.nodes()), newTally(f.nodes())
	for node, label := range labels {
		volumes[label] += f.volume[node]
	}
	due := slices.Repeat([]bool{true}, f.nodes())
	for round, changed := 0, true; round < mostRounds && changed; round++ {
		changed = false
		for node := range int32(f.nodes()) {
			if node%nodesPerLook == 0 && d.ctx.Err() != nil {
				return
			}
			if !due[node] {
				continue
			}
			due[node] = false
			targets, _ := f.edges(node)
			d.work += int64(len(targets))
			t.addEdges(f, node, labels)
			own := labels[node]
			volumes[own] -= f.volume[node]
			best := t.bestCommunity(own, volumes, resolution*f.volume[node])
			volumes[best] += f.volume[node]
			t.reset()
			if best != own {
				labels[node], changed = best, true
				for _, target := range targets {
					due[target] = due[target] || labels[target] != best
				}
			}
		}
	}
}

// bestCommunity keeps a node's own on a tie.
func (t *tally) bestCommunity(own int32, volumes []float64, chance float64) int32 {
	best, most := own, t.weights[own]-chance*volumes[own]
	for _, label := range t.met {
		if gain := t.weights[label] - chance*volumes[label]; gain > most {
			best, most = label, gain
		}
	}
	return best
}

func identity(nodes int) []int32 {
	labels := make([]int32, nodes)
	for node := range labels {
		labels[node] = int32(node)
	}
	return labels
}

// renumber closes the gaps between labels, and returns how many there are.
func renumber(labels []int32) (count int) {
	numbers := make([]int32, len(labels)) // from 1
	for node, label := range labels {
		if numbers[label] == 0 {
			count++
			numbers[label] = int32(count)
		}
		labels[node] = numbers[label] - 1
	}
	return count
}

func relabel(labels, ofLabel []int32) {
	for node, label := range labels {
		labels[node] = ofLabel[label]
	}
}
