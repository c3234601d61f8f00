package chain

// Subgraph lets the tests keep any nodes, not just a component.
func (g *Graph) Subgraph(nodes []int) *Graph { return g.subgraph(nodes) }
