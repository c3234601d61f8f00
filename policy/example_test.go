package policy_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/policy"
)

func Example() {
	ctx := context.Background()
	solution, err := policy.Read(ctx, "testdata/v1-three-blocks.parquet")
	if err != nil {
		log.Fatal(err)
	}
	result, err := policy.Replay(ctx, solution, policy.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Model)
	fmt.Println("cost", result.Cost, "converged", result.Converged)
	// Output:
	// sizes 50, 20, 10; p 0.1; q 0.01
	// cost 3675 converged true
}
