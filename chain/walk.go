package chain

import "fmt"

// Walk returns the plain random walk on g, which leaves each node by an edge
// chosen in proportion to its weight. A node without edges is an error.
func Walk(g *Graph) (*Chain, error) {
	c := &Chain{graph: g, follow: make([]float64, g.Nodes())}
	for node := range c.follow {
		total := g.outWeight(node)
		if total == 0 {
			return nil, fmt.Errorf("node %s is a dead end", g.Name(node))
		}
		c.follow[node] = 1 / total
	}
	return c, nil
}

func (g *Graph) outWeight(node int) float64 {
	targets, weights := g.Out(node)
	if weights == nil {
		return float64(len(targets))
	}
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	return total
}
