// Package testmodel makes block models for tests.
package testmodel

import (
	"math"
	"strings"

	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
)

// PaperOptimum is one cheapest schedule of the paper's model at eps 1e-14, by the
// paper's action numbers. A separate prototype found and proved it.
const PaperOptimum = "222222222241111111133333353333333353233233332333333333333333333353335333333333"

// New builds a model that must be valid.
func New(t rapid.TB, spec blockmodel.Spec) *blockmodel.Model {
	t.Helper()
	model, err := blockmodel.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// Paper returns the model of section 5.2 of the paper.
func Paper(t rapid.TB) *blockmodel.Model {
	return New(t, blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.1, Q: 0.01})
}

// Draw returns a small model with blocks in any order. It may have p = 0, p = q,
// q > p, or a link matrix with zeros.
func Draw(t *rapid.T, blocks int) *blockmodel.Model {
	percent := func(least int) float64 { return float64(rapid.IntRange(least, 100).Draw(t, "percent")) / 100 }
	spec := blockmodel.Spec{Sizes: rapid.SliceOfN(rapid.IntRange(1, 12), blocks, blocks).Draw(t, "sizes")}
	if blocks > 1 && rapid.Bool().Draw(t, "planted") {
		spec.P, spec.Q = percent(0), percent(5)
		return New(t, spec)
	}
	for a := range blocks {
		row := make([]float64, blocks)
		for b := range row {
			row[b] = percent(0)
		}
		row[(a+1)%blocks] = percent(5) // a ring keeps it irreducible
		spec.Links = append(spec.Links, row)
	}
	return New(t, spec)
}

// DrawSchedule returns up to 30 actions of the model.
func DrawSchedule(t *rapid.T, model *blockmodel.Model) (schedule blockmodel.Schedule) {
	for _, bits := range rapid.SliceOfN(rapid.Uint64Range(1, uint64(model.All())), 1, 30).Draw(t, "actions") {
		schedule = append(schedule, blockmodel.Action(bits))
	}
	return schedule
}

// WantError fails the test unless err's text has want in it.
func WantError(t rapid.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

// DrawAwkward returns a model that may have its own costs and cash, tiny links,
// or rows so alike that one step cancels nearly everything.
func DrawAwkward(t *rapid.T, blocks int) *blockmodel.Model {
	plain := Draw(t, blocks)
	spec := blockmodel.Spec{Sizes: plain.Sizes(), Links: plain.Links()}
	switch rapid.IntRange(0, 3).Draw(t, "links") {
	case 0:
		for a := range blocks {
			spec.Links[a][rapid.IntRange(0, blocks-1).Draw(t, "tiny")] = math.Pow10(-rapid.IntRange(3, 10).Draw(t, "digits"))
		}
	case 1:
		for _, row := range spec.Links {
			for b := range row {
				row[b] = 0.5 + 1e-12*float64(rapid.IntRange(0, 9).Draw(t, "difference"))
			}
		}
		spec.Cash = make([]float64, blocks)
	}
	if spec.Cash != nil || rapid.Bool().Draw(t, "own cash") {
		spec.Cash = make([]float64, blocks)
		for block := 1; block < blocks; block++ {
			spec.Cash[block] = float64(rapid.IntRange(-64, 64).Draw(t, "cash")) / 512
			spec.Cash[0] -= spec.Cash[block]
		}
	}
	if rapid.Bool().Draw(t, "own costs") {
		spec.Costs = rapid.SliceOfN(rapid.Float64Range(1, 4), blocks, blocks).Draw(t, "costs")
	}
	return New(t, spec)
}
