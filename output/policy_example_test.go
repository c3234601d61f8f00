package output_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output"
)

func ExamplePolicyFigure() {
	model, err := blockmodel.New(blockmodel.Spec{Sizes: []int{50, 10}, P: 0.1, Q: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := mdp.Solve(context.Background(), model, 1e-14, mdp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	figure, err := output.PolicyFigure(solution, output.PolicySettings{View: output.ViewCost})
	if err != nil {
		log.Fatal(err)
	}
	var svg bytes.Buffer
	if err := figure.Encode(&svg, "svg"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(svg.String(), "Cost 1,110 against 18,630"))
	// Output: true
}
