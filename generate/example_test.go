package generate_test

import (
	"context"
	"log"
	"os"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/generate"
)

func ExampleMeanField() {
	model, err := blockmodel.New(blockmodel.Spec{Sizes: []int{1, 1}, P: 0.5, Q: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	source, err := generate.MeanField(model)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := source.Write(context.Background(), os.Stdout, generate.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// source,target,weight
	// 1,1,0.5
	// 1,2,0.1
	// 2,1,0.1
	// 2,2,0.5
}
