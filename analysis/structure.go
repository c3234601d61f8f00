package analysis

import (
	"cmp"
	"slices"

	"github.com/greenlight/greenlight/chain"
)

// Structure is what follows from which steps are possible.
type Structure struct {
	// The first six fields describe the graph's own edges, without any restart.
	Nodes            int `json:"nodes"`
	Edges            int `json:"edges"`
	SelfLoops        int `json:"self_loops"`
	DeadEnds         int `json:"dead_ends"`
	Components       int `json:"strong_components"`
	LargestComponent int `json:"largest_component"`

	// ClosedClasses counts the closed classes, and Classes lists the ten largest.
	ClosedClasses int     `json:"closed_classes"`
	Classes       []Class `json:"classes"`
	// Transient counts the states in no closed class.
	Transient int `json:"transient"`
	// Period is that of the only closed class, or 0 if there are several.
	Period int `json:"period,omitempty"`
	// Ergodic says that the chain is irreducible and aperiodic.
	Ergodic bool `json:"ergodic"`
}

// Class describes a closed class.
type Class struct {
	Size   int `json:"size"`
	Period int `json:"period"`
	// First is the name of its first node.
	First string `json:"first"`
}

// settles says whether the chain forgets its start.
func (s Structure) settles() bool { return s.Period == 1 }

func structure(c *chain.Chain) Structure {
	const listed = 10
	g, classes := c.Graph(), c.ClosedClasses()
	s := Structure{Nodes: g.Nodes(), Edges: g.Edges(), ClosedClasses: len(classes), Transient: g.Nodes()}
	label, count := g.Components()
	sizes := make([]int, count)
	for node, component := range label {
		sizes[component]++
		targets, _ := g.Out(node)
		if len(targets) == 0 {
			s.DeadEnds++
		}
		if slices.Contains(targets, int32(node)) {
			s.SelfLoops++
		}
	}
	s.Components, s.LargestComponent = count, slices.Max(sizes)
	slices.SortStableFunc(classes, func(a, b chain.Class) int { return cmp.Compare(len(b.Nodes), len(a.Nodes)) })
	for rank, class := range classes {
		s.Transient -= len(class.Nodes)
		if rank < listed {
			s.Classes = append(s.Classes, Class{len(class.Nodes), class.Period, g.Name(class.Nodes[0])})
		}
	}
	if len(classes) == 1 {
		s.Period = classes[0].Period
	}
	s.Ergodic = s.settles() && s.Transient == 0
	return s
}
