package generate

import "github.com/greenlight/greenlight/blockmodel"

// MeanField returns the complete graph, self-loops included, in which each edge
// weighs what the model gives for its two blocks. It has N² edges; to solve that
// chain without them, use the model's Chain.
func MeanField(m *blockmodel.Model) (*Source, error) {
	if m == nil {
		return nil, errNoModel
	}
	sizes, links := m.Sizes(), m.Links()
	starts := blockStarts(sizes)
	source := &Source{sizes: sizes, weighted: true}
	source.expected = float64(source.Nodes()) * float64(source.Nodes())
	source.edges = func(emit func(from, to int, weight float64) bool) {
		for a, row := range links {
			for from := starts[a]; from < starts[a+1]; from++ {
				for b, link := range row {
					for to := starts[b]; to < starts[b+1] && link > 0; to++ {
						if !emit(from, to, link) {
							return
						}
					}
				}
			}
		}
	}
	return source.withinLimits()
}

// TwoWheels returns the graph of that name in Avrachenkov, Brown and Litvak
// (J. Sci. Comput. 93, 18, 2022): the rim 1 to 6 around hub 7, the rim 8 to 11
// around hub 12, and a bridge from 3 to 8. Each wheel is a block.
func TwoWheels() *Source {
	sizes := []int{7, 5}
	links := [][2]int{{2, 7}}
	for wheel, first := range blockStarts(sizes)[:len(sizes)] {
		rim := sizes[wheel] - 1
		for k := range rim {
			links = append(links, [2]int{first + k, first + (k+1)%rim}, [2]int{first + k, first + rim})
		}
	}
	return &Source{sizes: sizes, edges: func(emit func(from, to int, weight float64) bool) {
		for _, link := range links {
			if !emit(link[0], link[1], 1) || !emit(link[1], link[0], 1) {
				return
			}
		}
	}}
}
