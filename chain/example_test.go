package chain_test

import (
	"fmt"
	"log"

	"github.com/greenlight/greenlight/chain"
)

// The walk on a path of three nodes has period 2, and spends half its time in the middle.
func Example() {
	var edges chain.Builder
	for _, edge := range [][2]int{{0, 1}, {1, 0}, {1, 2}, {2, 1}} {
		edges.Add(edge[0], edge[1], 1)
	}
	graph, err := edges.Graph(3, nil)
	if err != nil {
		log.Fatal(err)
	}
	walk, err := chain.Walk(graph)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("period", walk.ClosedClasses()[0].Period)
	fmt.Println("residual", walk.Residual([]float64{0.25, 0.5, 0.25}))
	// Output:
	// period 2
	// residual 0
}
