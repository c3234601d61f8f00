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

func ExamplePolicy() {
	model, err := blockmodel.New(blockmodel.Spec{Sizes: []int{8000, 4000, 2000, 1000, 500}, P: 0.01, Q: 0.00002})
	if err != nil {
		log.Fatal(err)
	}
	policy, err := mdp.NewPolicy(model, 1e-10)
	if err != nil {
		log.Fatal(err)
	}
	positions, _ := policy.Positions(model.Start()) // the model's own cash is valid
	action, _ := policy.Action(model.Start())
	fmt.Printf("positions %.2f\nmove block %v\n", positions, action)
	run := model.Trial(policy.Rule(), 1e-10)
	fmt.Printf("%.0f times cheaper than power iteration\n", model.PowerIteration(1e-10).Cost/run.Cost)
	// Output:
	// positions [0.00 -0.68 -2.03 -4.68 -9.73]
	// move block 1
	// 12 times cheaper than power iteration
}
