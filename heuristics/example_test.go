package heuristics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/heuristics"
	"github.com/greenlight/greenlight/rlgl"
)

// In a mean-field model with blocks of 2 and 1 nodes, the degrees are 5, 5 and 4.
func ExampleMaxCash() {
	blocks, err := chain.MeanField([]int{2, 1}, [][]float64{{2, 1}, {1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	state, err := rlgl.NewState(blocks, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := rlgl.Run(context.Background(), state, heuristics.MaxCash(), rlgl.Settings{Tol: 1e-9})
	fmt.Printf("%.4f %v\n", result.Distribution, err)
	// Output: [0.3571 0.3571 0.2857] <nil>
}
