package analysis_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/analysis"
)

// The order of the green lights decides whether a cycle converges.
func ExampleChain() {
	for _, cycle := range [][][]int{{{1}, {0}, {2}, {3}}, {{0}, {1}, {3}, {2}}} {
		report, err := analysis.Chain(context.Background(), fourStates(), analysis.Settings{Cycle: cycle})
		if err != nil {
			log.Fatal(err)
		}
		if report.Cycle.MeetsCondition {
			fmt.Printf("%v: the cash shrinks by %.2f a cycle\n", cycle, report.Cycle.Rate.Factor)
		} else {
			fmt.Printf("%v: %s\n", cycle, report.Cycle.Reason)
		}
	}
	// Output:
	// [[1] [0] [2] [3]]: the cash shrinks by 0.50 a cycle
	// [[0] [1] [3] [2]]: the cycle's matrix has period 2
}
