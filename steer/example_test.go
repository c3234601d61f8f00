package steer_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/testkit/clustered"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/steer"
)

func Example() {
	ctx := context.Background()
	walk, err := chain.Walk(clustered.Sample([]int{1000, 500, 200}, 0.05, 1e-4, 1).Graph)
	if err != nil {
		log.Fatal(err)
	}
	fitted, err := steer.Fit(ctx, walk, steer.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	scheduler, err := fitted.Scheduler(1e-10)
	if err != nil {
		log.Fatal(err)
	}
	state, err := rlgl.NewState(walk, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := rlgl.Run(ctx, state, scheduler, rlgl.Settings{Tol: 1e-9})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fitted.Model.Sizes(), result.Status, scheduler.Handover())
	// Output: [1000 500 200] converged <nil>
}
