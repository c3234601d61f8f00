// Package community cuts a chain into blocks that it leaves only slowly. It touches only the chain.
//
// Louvain's method finds communities in the chain's flows, taken without direction. It also
// splits a large block that has no parts, so those that the chain leaves quickly are merged again.
// gonum's Louvain keeps its graphs in maps, which would take gigabytes for ten million edges.
package community

import (
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/countsort"
)

// flows is an undirected graph in compressed rows, without self-loops. Its volumes sum to 1.
type flows struct {
	first   []uint32
	targets []int32
	weights []float32
	// volume is each node's flow out, with that between its own members.
	volume []float64
}

func (f *flows) nodes() int { return len(f.volume) }

func (f *flows) edges(node int32) ([]int32, []float32) {
	first, end := f.first[node], f.first[node+1]
	return f.targets[first:end], f.weights[first:end]
}

// newFlows weighs each edge by the probability that flows along it from the distribution x.
// Self-loops are left out, so that a chain in continuous time counts its jumps.
func newFlows(c *chain.Chain, x []float64) *flows {
	eachEdge := func(visit func(from, to int32, flow float64)) {
		for from, mass := range x {
			targets, weights := c.Graph().Out(from)
			perWeight := mass * c.Follow(from)
			for k, to := range targets {
				switch {
				case int(to) == from:
				case weights == nil:
					visit(int32(from), to, perWeight)
				default:
					visit(int32(from), to, perWeight*weights[k])
				}
			}
		}
	}
	places, total := countsort.New[uint32](len(x)), 0.0
	eachEdge(func(from, to int32, flow float64) {
		places.Count(from)
		places.Count(to)
		total += 2 * flow
	})
	entries := places.Start()
	f := &flows{targets: make([]int32, entries), weights: make([]float32, entries), volume: make([]float64, len(x))}
	add := func(from, to int32, weight float32) {
		at := places.Next(from)
		f.targets[at], f.weights[at] = to, weight
		f.volume[from] += float64(weight)
	}
	eachEdge(func(from, to int32, flow float64) {
		// An edge too weak for float32 must still tie its nodes together.
		weight := float32(max(flow/total, 1e-37))
		add(from, to, weight)
		add(to, from, weight)
	})
	f.first = places.Offsets()
	return f
}

// tally adds up weights by community, and lists those that it has met.
type tally struct {
	weights []float64
	met     []int32
}

func newTally(communities int) *tally { return &tally{weights: make([]float64, communities)} }

func (t *tally) addEdges(f *flows, node int32, labels []int32) {
	targets, weights := f.edges(node)
	for k, target := range targets {
		label := labels[target]
		if t.weights[label] == 0 {
			t.met = append(t.met, label)
		}
		t.weights[label] += float64(weights[k])
	}
}

func (t *tally) reset() {
	for _, label := range t.met {
		t.weights[label] = 0
	}
	t.met = t.met[:0]
}

// contract returns the graph of the communities, which must be numbered without gaps.
func (f *flows) contract(labels []int32, communities int) *flows {
	members, offsets := countsort.ByLabel(labels, communities)
	coarse, t := &flows{first: []uint32{0}, volume: make([]float64, communities)}, newTally(communities)
	// Room for all at once leaves no garbage, and what is never used is never touched.
	room := min(len(f.targets), communities*communities)
	coarse.targets, coarse.weights = make([]int32, 0, room), make([]float32, 0, room)
	for community := range int32(communities) {
		for _, node := range members[offsets[community]:offsets[community+1]] {
			t.addEdges(f, node, labels)
			coarse.volume[community] += f.volume[node]
		}
		for _, other := range t.met {
			if other != community {
				coarse.targets, coarse.weights = append(coarse.targets, other), append(coarse.weights, float32(t.weights[other]))
			}
		}
		coarse.first = append(coarse.first, uint32(len(coarse.targets)))
		t.reset()
	}
	return coarse
}
