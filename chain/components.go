package chain

// Components labels each node with its strong component. Labels run from 0 to
// count-1 in topological order: no edge leads to a lower label.
func (g *Graph) Components() (label []int32, count int) {
	// Pearce's one-array form of Tarjan's algorithm, with an explicit stack.
	type frame struct {
		node, rank int32
		edge       uint32
	}
	n := g.Nodes()
	low := make([]int32, n)
	var path []frame
	var waiting []int32
	rank, next := int32(1), int32(n)
	enter := func(node int32) {
		low[node] = rank
		path = append(path, frame{node, rank, g.offsets[node]})
		rank++
	}
	for root := range int32(n) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			least, end := low[top.node], g.offsets[top.node+1]
			for top.edge < end && low[g.targets[top.edge]] != 0 {
				least = min(least, low[g.targets[top.edge]])
				top.edge++
			}
			low[top.node] = least
			if top.edge < end {
				enter(g.targets[top.edge])
				continue
			}
			done := *top
			path = path[:len(path)-1]
			if least < done.rank {
				waiting = append(waiting, done.node)
				continue
			}
			for len(waiting) > 0 && low[waiting[len(waiting)-1]] >= done.rank {
				low[waiting[len(waiting)-1]] = next
				waiting = waiting[:len(waiting)-1]
			}
			low[done.node] = next
			rank, next = done.rank, next-1
		}
	}
	for i := range low {
		low[i] -= next + 1
	}
	return low, n - int(next)
}

// LargestComponent returns the subgraph of the largest strong component.
func (g *Graph) LargestComponent() *Graph {
	label, count := g.Components()
	sizes := make([]int32, count)
	for _, component := range label {
		sizes[component]++
	}
	largest := label[0]
	for _, component := range label {
		if sizes[component] > sizes[largest] {
			largest = component
		}
	}
	members := make([]int, 0, sizes[largest])
	for node, component := range label {
		if component == largest {
			members = append(members, node)
		}
	}
	return g.Subgraph(members)
}
