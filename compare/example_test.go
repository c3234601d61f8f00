package compare_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/compare"
)

func ExampleModel() {
	model, err := blockmodel.New(blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.1, Q: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	result, err := compare.Model(context.Background(), model, 1e-14, compare.Settings{Methods: []string{"power", "block-maxc"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, method := range result.Methods {
		fmt.Println(method.Name, method.Cost, method.Status)
	}
	// Output:
	// power 33066 converged
	// block-maxc 8379 converged
}
