package rlgl_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/rlgl"
)

// creditors gives the green light to every node with positive cash.
type creditors struct{}

func (creditors) Next(s *rlgl.State) (green []int) {
	for node := range s.Chain().Nodes() {
		if s.Cash(node) > 0 {
			green = append(green, node)
		}
	}
	return green
}

// Any type with a Next method can steer the green lights.
func ExampleScheduler() {
	var b chain.Builder
	for _, edge := range [][2]int{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 0}} {
		b.Add(edge[0], edge[1], 1)
	}
	graph, err := b.Graph(4, nil)
	if err != nil {
		log.Fatal(err)
	}
	walk, err := chain.Walk(graph)
	if err != nil {
		log.Fatal(err)
	}
	state, err := rlgl.NewState(walk, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := rlgl.Run(context.Background(), state, creditors{}, rlgl.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.6f\n", result.Status, result.Distribution)
	// Output: converged: [0.285714 0.142857 0.285714 0.285714]
}
