package chain

import (
	"hash/maphash"
	"sync"
)

// Name returns the name that node has in the user's input.
func (g *Graph) Name(node int) string { return g.name(node) }

// Find returns the first node of the given name, and whether there is one. The
// first call builds an index of eight bytes a node.
func (g *Graph) Find(name string) (node int, found bool) { return g.lookUp(name) }

// Omits reports whether name is a node that LargestComponent left
// out on the way to g.
func (g *Graph) Omits(name string) bool {
	if g.whole == nil {
		return false
	}
	_, kept := g.lookUp(name)
	_, known := g.whole.lookUp(name)
	return known && !kept
}

// nameIndex stands apart from the Graph so that a subgraph can keep the names of
// the whole without keeping its edges alive.
type nameIndex struct {
	count int
	name  func(node int) string
	whole *nameIndex // nil unless these are the names of a subgraph

	once  sync.Once
	seed  maphash.Seed
	slots []int32 // a hash table of node+1; a map would store every name
}

func (x *nameIndex) subsetNames(nodes []int32) *nameIndex {
	name, whole := x.name, x.whole
	if whole == nil {
		whole = x
	}
	return &nameIndex{count: len(nodes), name: func(node int) string { return name(int(nodes[node])) }, whole: whole}
}

func (x *nameIndex) lookUp(name string) (int, bool) {
	x.once.Do(x.fillSlots)
	for slot := x.homeSlot(name); x.slots[slot] != 0; slot = (slot + 1) % len(x.slots) {
		if node := int(x.slots[slot]) - 1; x.name(node) == name {
			return node, true
		}
	}
	return 0, false
}

func (x *nameIndex) fillSlots() {
	x.seed, x.slots = maphash.MakeSeed(), make([]int32, 2*x.count+1)
	for node := range x.count {
		slot := x.homeSlot(x.name(node))
		for x.slots[slot] != 0 {
			slot = (slot + 1) % len(x.slots)
		}
		x.slots[slot] = int32(node + 1)
	}
}

func (x *nameIndex) homeSlot(name string) int {
	return int(maphash.String(x.seed, name) % uint64(len(x.slots)))
}
