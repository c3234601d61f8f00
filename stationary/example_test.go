package stationary_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/chain/chainfile"
	"github.com/greenlight/greenlight/stationary"
)

func ExampleSolve() {
	ctx := context.Background()
	links := strings.NewReader("home news\nhome shop\nnews home\nshop home\n")
	file, err := chainfile.Decode(ctx, links, "links.txt", chainfile.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	surfer, err := chain.PageRank(file.Graph, 0.85, chain.Restart{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := stationary.Solve(ctx, surfer, stationary.Settings{})
	if err != nil || !result.Converged() {
		log.Fatal(err, result.Problem)
	}
	for _, rank := range result.Top(2) {
		fmt.Printf("%.6f, place certain: %v\n", rank.Probability, rank.Certain)
	}
	// Output:
	// 0.486486, place certain: true
	// 0.256757, place certain: false
}
