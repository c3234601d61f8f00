package baseline_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/baseline"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/rlgl"
)

// Two states that hardly ever switch: the uniform start already has a tiny
// residual, and only GTH finds the answer.
func Example() {
	sticky, err := chain.MeanField([]int{1, 1}, [][]float64{{1, 1e-14}, {3e-14, 1}})
	if err != nil {
		log.Fatal(err)
	}
	power, err := baseline.Power(context.Background(), sticky, nil, rlgl.Settings{})
	fmt.Printf("power: %.4f %v\n", power.Distribution, err)
	exact, err := baseline.GTH(context.Background(), sticky)
	fmt.Printf("GTH:   %.4f %v\n", exact, err)
	// Output:
	// power: [0.5000 0.5000] <nil>
	// GTH:   [0.7500 0.2500] <nil>
}
