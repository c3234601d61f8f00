// Package clustered draws directed graphs with planted blocks, for tests and benchmarks.
package clustered

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
)

// Graph is the largest strong component of a drawn graph, whose nodes are shuffled.
type Graph struct {
	*chain.Graph
	// Blocks holds the planted block of each node.
	Blocks []int
}

// draft collects edges between nodes that are numbered block by block.
type draft struct {
	*rand.Rand
	first []int
	edges [][2]int32
}

func newDraft(sizes []int, seed uint64) *draft {
	d := &draft{Rand: rand.New(rand.NewPCG(seed, 0)), first: []int{0}}
	for block, size := range sizes {
		d.first = append(d.first, d.first[block]+size)
	}
	return d
}

func (d *draft) nodes() int { return d.first[len(d.first)-1] }

func (d *draft) blockOf(node int) int { return sort.SearchInts(d.first, node+1) - 1 }

func (d *draft) add(from, to int) {
	if from != to {
		d.edges = append(d.edges, [2]int32{int32(from), int32(to)})
	}
}

func (d *draft) graph() Graph {
	slices.SortFunc(d.edges, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	shuffled, blocks := d.Perm(d.nodes()), make([]int, d.nodes())
	var b chain.Builder
	for _, edge := range slices.Compact(d.edges) {
		b.Add(shuffled[edge[0]], shuffled[edge[1]], 1)
	}
	for node, place := range shuffled {
		blocks[place] = d.blockOf(node)
	}
	g := Graph{Graph: testchain.Must(b.Graph(d.nodes(), strconv.Itoa)).LargestComponent()}
	for node := range g.Nodes() {
		g.Blocks = append(g.Blocks, blocks[testchain.Must(strconv.Atoi(g.Name(node)))])
	}
	return g
}

// Sample draws about as many edges between each two blocks as a stochastic block model expects.
func Sample(sizes []int, p, q float64, seed uint64) Graph {
	d := newDraft(sizes, seed)
	for a, from := range sizes {
		for b, to := range sizes {
			probability := q
			if a == b {
				probability = p
			}
			count := distuv.Poisson{Lambda: max(probability*float64(from*to), 1e-9), Src: d.Rand}
			for range int(count.Rand()) {
				d.add(d.first[a]+d.IntN(from), d.first[b]+d.IntN(to))
			}
		}
	}
	return d.graph()
}

// Skewed gives the nodes degrees with a Pareto tail. The share crossing of the edges ignores the blocks.
func Skewed(sizes []int, degree int, crossing float64, seed uint64) Graph {
	const heaviest = 30
	d := newDraft(sizes, seed)
	upTo := make([]float64, d.nodes()+1)
	for node := range d.nodes() {
		upTo[node+1] = upTo[node] + min(1/math.Sqrt(1-d.Float64()), heaviest)
	}
	draw := func(first, end int) int {
		return max(first, sort.SearchFloat64s(upTo, upTo[first]+d.Float64()*(upTo[end]-upTo[first]))-1)
	}
	for range degree * d.nodes() {
		from := draw(0, d.nodes())
		if block := d.blockOf(from); d.Float64() >= crossing {
			d.add(from, draw(d.first[block], d.first[block+1]))
		} else {
			d.add(from, draw(0, d.nodes()))
		}
	}
	return d.graph()
}

// Joined puts graphs side by side, without their weights, and adds the share crossing of random edges.
func Joined(parts []*chain.Graph, crossing float64, seed uint64) Graph {
	var sizes []int
	for _, part := range parts {
		sizes = append(sizes, part.Nodes())
	}
	d := newDraft(sizes, seed)
	for block, part := range parts {
		for node := range part.Nodes() {
			targets, _ := part.Out(node)
			for _, target := range targets {
				d.add(d.first[block]+node, d.first[block]+int(target))
			}
		}
	}
	for range int(crossing * float64(len(d.edges))) {
		d.add(d.IntN(d.nodes()), d.IntN(d.nodes()))
	}
	return d.graph()
}
