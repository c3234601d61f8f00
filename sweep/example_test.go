package sweep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/sweep"
)

func ExampleRun() {
	grid := sweep.Grid{Sizes: [][]int{{50, 20, 10}}, P: []float64{0.1}, Q: []float64{0.01}, Eps: []float64{1e-3, 1e-4}}
	result, err := sweep.Run(context.Background(), grid, sweep.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range result.Points {
		fmt.Printf("eps %v: cost %v, saving %.2f, optimal %v\n", point.Eps, *point.Cost, *point.Saving, point.Optimal)
	}
	// Output:
	// eps 0.001: cost 1225, saving 4.09, optimal true
	// eps 0.0001: cost 1864, saving 3.94, optimal true
}

func ExampleParseValues() {
	fmt.Println(sweep.ParseValues("0.001:0.01:3:log, 0.1:0.5:5"))
	// Output: [0.001 0.00316 0.01 0.1 0.2 0.3 0.4 0.5] <nil>
}
