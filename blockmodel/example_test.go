package blockmodel_test

import (
	"fmt"
	"log"

	"github.com/greenlight/greenlight/blockmodel"
)

// A rule of one's own, measured on the paper's model.
func Example() {
	model, err := blockmodel.New(blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.1, Q: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	allGreen := func(cash []float64) blockmodel.Action { return blockmodel.Green(0, 1, 2) }
	run := model.Follow(allGreen, 1e-14)
	fmt.Println(run.Schedule, "costs", run.Cost)
	// Output: {1,2,3}×99 costs 33066
}
