package chain

import "fmt"

// Restart says where PageRank's walk starts again.
type Restart struct {
	// Weights has a weight for each node, in any scale; nil means uniform.
	Weights []float64
	// UniformDeadEnds sends a walk that would follow an edge from a dead end to
	// a uniformly chosen node, and not to one chosen by Weights.
	UniformDeadEnds bool
}

// PageRank returns the walk on g that follows an edge with probability damping
// and otherwise restarts. Pool 0 is the restart; pool 1, if any, is the uniform
// jump from dead ends.
func PageRank(g *Graph, damping float64, restart Restart) (*Chain, error) {
	if !(damping >= 0 && damping <= 1) {
		return nil, fmt.Errorf("damping %v is outside [0, 1]", damping)
	}
	const linked, deadEnd = 0, 1
	n := g.Nodes()
	c := &Chain{
		graph: g, follow: make([]float64, n), kind: make([]uint8, n),
		pools: []Pool{{End: n}},
		jumps: [][]float64{linked: {1 - damping}, deadEnd: {1}},
	}
	if restart.Weights != nil {
		total := 0.0
		for _, weight := range restart.Weights {
			total += weight
		}
		for _, weight := range restart.Weights {
			c.pools[0].Shares = append(c.pools[0].Shares, weight/total)
		}
		if restart.UniformDeadEnds {
			c.pools = append(c.pools, Pool{End: n})
			c.jumps = [][]float64{linked: {1 - damping, 0}, deadEnd: {1 - damping, damping}}
		}
	}
	for node := range n {
		if total := g.outWeight(node); total > 0 {
			c.follow[node] = damping / total
		} else {
			c.kind[node] = deadEnd
		}
	}
	return c, nil
}
