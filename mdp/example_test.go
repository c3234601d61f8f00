package mdp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
)

func Example() {
	model, err := blockmodel.New(blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.1, Q: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := mdp.Solve(context.Background(), model, 1e-8, mdp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", solution.Best.Cost, "proved", solution.Optimal(), "power iteration", solution.Power.Cost)
	// Output: cost 3675 proved true power iteration 17702
}
