package sweep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/sweep"
)

func ExampleRun() {
	grid := sweep.Grid{Sizes: [][]int{{50, 20}}, P: []float64{0.1}, Q: []float64{0.001, 0.01}, Eps: []float64{1e-10}}
	result, err := sweep.Run(context.Background(), grid, sweep.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range result.Points {
		fmt.Printf("q %v: cost %v, saving %.2f, optimal %v\n", point.Q, *point.Cost, *point.Saving, point.Optimal)
	}
	// Output:
	// q 0.001: cost 30299, saving 6.11, optimal true
	// q 0.01: cost 4550, saving 5.11, optimal true
}

func ExampleParseValues() {
	fmt.Println(sweep.ParseValues("0.001:0.01:3:log, 0.1:0.5:5"))
	// Output: [0.001 0.00316 0.01 0.1 0.2 0.3 0.4 0.5] <nil>
}
