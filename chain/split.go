package chain

import "slices"

// Split returns the chain on each of the given classes, which must come from
// c.ClosedClasses. Node i of a part is Nodes[i] of its class, and keeps its name.
func (c *Chain) Split(classes []Class) []*Chain {
	if len(classes) == 1 && len(classes[0].Nodes) == c.Nodes() {
		return []*Chain{c}
	}
	position := make([]int32, c.Nodes())
	parts := make([]*Chain, len(classes))
	for k, class := range classes {
		for i, node := range class.Nodes {
			position[node] = int32(i)
		}
		parts[k] = c.part(class.Nodes, position)
	}
	return parts
}

func (c *Chain) part(nodes []int, position []int32) *Chain {
	name := func(node int) string { return c.graph.Name(nodes[node]) }
	part := &Chain{follow: pick(c.follow, nodes), restart: c.restart}
	part.graph = assemble(len(nodes), c.graph.weights != nil, name, func(emit func(from, to int32, weight float64)) {
		for _, node := range nodes {
			if c.follow[node] == 0 {
				continue // at damping 0, edges may lead out of the class
			}
			targets, weights := c.graph.Out(node)
			for k, to := range targets {
				emit(position[node], position[to], weightAt(weights, k))
			}
		}
	})
	var used []int
	for k, pool := range c.pools {
		if slices.ContainsFunc(nodes, func(node int) bool { return c.Jumps(node)[k] > 0 }) {
			used, part.pools = append(used, k), append(part.pools, pool.within(nodes))
		}
	}
	if used != nil {
		part.kind, part.jumpCost = pick(c.kind, nodes), c.jumpCost
		for _, jumps := range c.jumps {
			part.jumps = append(part.jumps, pick(jumps, used))
		}
	}
	return part
}

// within renumbers a pool that lands only on the given increasing nodes.
func (p Pool) within(nodes []int) Pool {
	first, _ := slices.BinarySearch(nodes, p.First)
	end, _ := slices.BinarySearch(nodes, p.End)
	part := Pool{First: first, End: end}
	if p.Shares != nil {
		for _, node := range nodes[first:end] {
			part.Shares = append(part.Shares, p.Share(node))
		}
	}
	return part
}

func pick[T float64 | uint8](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, index := range indices {
		picked[k] = values[index]
	}
	return picked
}
