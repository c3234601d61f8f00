package output_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/compare"
	"github.com/greenlight/greenlight/output"
)

func comparedModel(spec blockmodel.Spec, methods ...string) *compare.Result {
	model, err := blockmodel.New(spec)
	if err != nil {
		log.Fatal(err)
	}
	result, err := compare.Model(context.Background(), model, 1e-14, compare.Settings{Methods: methods})
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func ExampleComparisonFigure() {
	result := comparedModel(blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.1, Q: 0.01}, "power", "block-maxc")
	figure, err := output.ComparisonFigure("Two rules", result)
	if err != nil {
		log.Fatal(err)
	}
	var picture strings.Builder // or figure.Save(ctx, "rules.pdf")
	if err := figure.Encode(&picture, "svg"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(picture.String(), "block-maxc (8,379)"))
	// Output: true
}

func TestComparisonFigureOfOddRuns(t *testing.T) {
	for want, spec := range map[string]blockmodel.Spec{
		"power (0)":           {Sizes: []int{4, 4}, P: 0.1, Q: 0.01}, // no cash from the start
		"power (stalls)":      {Sizes: []int{5, 3}, Q: 0.1},
		"power (6.4)":         {Sizes: []int{5, 3}, P: 0.1, Q: 0.1, Cash: []float64{0.5, -0.5}}, // no cash after one step
		"L1 norm of the cash": {Sizes: []int{5, 3}, P: 0.1, Q: 0.01, Cash: []float64{0.5, -0.5}},
	} {
		figure, err := output.ComparisonFigure("", comparedModel(spec, "power", "block-rr", "rr"))
		if err != nil {
			t.Fatal(err)
		}
		var picture strings.Builder
		if err := figure.Encode(&picture, "svg"); err != nil || !strings.Contains(picture.String(), want) || strings.Contains(picture.String(), "NaN") {
			t.Errorf("%s: the label is missing, or there is a NaN, or %v", want, err)
		}
	}
	if _, err := output.ComparisonFigure("", nil); err == nil {
		t.Error("no error without a result")
	}
}

func TestComparisonCSV(t *testing.T) {
	result := comparedModel(blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.1, Q: 0.01}, "power")
	result.Subject = "=1+1"
	// Power iteration takes 99 steps on this model.
	for wantRows, write := range map[int]func(io.Writer, ...*compare.Result) error{2: output.WriteComparisonTable, 101: output.WriteComparisonCurves} {
		var file bytes.Buffer
		if err := write(&file, result); err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(&file).ReadAll()
		if err != nil || len(rows) != wantRows {
			t.Fatalf("%d rows, want %d; %v", len(rows), wantRows, err)
		}
		last := map[string]string{}
		for k, column := range rows[0] {
			last[column] = rows[wantRows-1][k]
		}
		if last["cost"] != "33066" || last["steps"] != "99" || last["seconds"] != "" || last["subject"] != "'=1+1" {
			t.Errorf("last row %v", last)
		}
	}
}
