package fast

import "github.com/greenlight/greenlight/chain"

// partition lists a chain's nodes by strong component, in topological order.
type partition struct {
	chain *chain.Chain
	label []int32 // each node's component
	nodes []int32 // all nodes, component by component
	first []int32 // where each component starts in nodes
	rank  []int32 // where each node is in nodes
}

func newPartition(c *chain.Chain) *partition {
	label, count := c.Graph().Components()
	p := &partition{chain: c, label: label, rank: make([]int32, len(label))}
	p.nodes, p.first = sortByLabel(label, count)
	for at, node := range p.nodes {
		p.rank[node] = int32(at)
	}
	return p
}

// sortByLabel lists the items in order of their labels, and where each label's items start.
func sortByLabel(label []int32, labels int) (items, first []int32) {
	items, cursor := make([]int32, len(label)), make([]int32, labels+2)
	for _, l := range label {
		cursor[l+2]++
	}
	for i := 2; i < len(cursor); i++ {
		cursor[i] += cursor[i-1]
	}
	for item, l := range label {
		items[cursor[l+1]] = int32(item)
		cursor[l+1]++
	}
	return items, cursor[:labels+1]
}

func (p *partition) components() int { return len(p.first) - 1 }

func (p *partition) members(component int) []int32 {
	return p.nodes[p.first[component]:p.first[component+1]]
}

// closed reports whether no edge leaves the component.
func (p *partition) closed(component int) bool {
	for _, node := range p.members(component) {
		targets, _ := p.chain.Graph().Out(int(node))
		for _, to := range targets {
			if int(p.label[to]) != component {
				return false
			}
		}
	}
	return true
}

// jumping returns the probability that a step from node goes into a pool.
func jumping(c *chain.Chain, node int) float64 {
	probability := 0.0
	for _, jump := range c.Jumps(node) {
		probability += jump
	}
	return probability
}

// extract copies a component into b, whose memory it reuses.
func (p *partition) extract(component int, b *block, workers int, l limits) {
	members, g := p.members(component), p.chain.Graph()
	n := len(members)
	b.offsets = zeroed(b.offsets, n+1)
	weighted := false
	for i, node := range members {
		targets, weights := g.Out(int(node))
		b.offsets[i+1] = b.offsets[i] + uint32(len(targets))
		weighted = weighted || weights != nil
	}
	room := int(b.offsets[n])
	b.ends, b.targets = zeroed(b.ends, n), zeroed(b.targets, room)
	b.share, b.leak, b.exit = zeroed(b.share, n), zeroed(b.leak, n), zeroed(b.exit, n)
	b.cost = zeroed(b.cost, n)
	if weighted {
		b.weights = zeroed(b.weights, room)
	}
	b.borders = split(b.offsets, l.lanes(workers, n, room))
	together(b.lanes(), func(lane int) {
		for i := b.borders[lane]; i < b.borders[lane+1]; i++ {
			p.copyRow(int(members[i]), i, b)
		}
	})
	b.edges, b.panels = 0, nil
	for i, end := range b.ends {
		b.edges += int(end - b.offsets[i])
	}
	if !weighted && n > l.cachedNodes && b.scattered(l.cachedNodes/8) {
		b.tile(l.cachedNodes / 4)
	}
}

// copyRow makes node the i-th row of b. It finds the chance of leaving the node
// by adding up the ways to leave, since 1 minus a self-loop may have no digits left.
func (p *partition) copyRow(node, i int, b *block) {
	targets, weights := p.chain.Graph().Out(node)
	first, size := p.rank[node]-int32(i), uint32(len(b.ends))
	at := b.offsets[i]
	var inside, outside float64
	for k, to := range targets {
		local := to // which saves a cache miss if the component is the whole graph
		if int(size) < len(p.rank) {
			local = p.rank[to] - first
		}
		switch {
		case uint32(local) >= size:
			outside += weightAt(weights, k)
		case int(local) != i:
			inside += weightAt(weights, k)
			b.targets[at] = local
			if weights != nil {
				b.weights[at] = weights[k]
			}
			at++
		}
	}
	follow := p.chain.Follow(node)
	leak := jumping(p.chain, node) + follow*outside
	exit := max(leak+follow*inside, tiny)
	b.ends[i], b.exit[i], b.share[i], b.leak[i] = at, exit, follow/exit, leak/exit
	b.cost[i] = float32(at - b.offsets[i] + nodeCost)
}
