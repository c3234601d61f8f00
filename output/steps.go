package output

import (
	"context"
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/atomicfile"
	"github.com/greenlight/greenlight/internal/csvtext"
)

// SaveSteps writes a run of model as CSV, with a row for the start and one for
// the state after each step. The columns are step, action, cost (so far), cash_1
// and so on, z1 and z2. z2 is empty unless there are three blocks.
func SaveSteps(ctx context.Context, path string, model *blockmodel.Model, run blockmodel.Run, eps float64) error {
	return atomicfile.Write(ctx, path, func(file io.Writer) error {
		header := []string{"step", "action", "cost"}
		for block := range model.Blocks() {
			header = append(header, "cash_"+strconv.Itoa(block+1))
		}
		rows := [][]string{append(header, "z1", "z2")}
		for step, cost := range model.CumulativeCosts(run.Schedule) {
			row := []string{strconv.Itoa(step), "", csvtext.Number(cost)}
			if step > 0 {
				row[1] = run.Schedule[step-1].String()
			}
			for _, cash := range run.Cash[step] {
				row = append(row, csvtext.Number(cash))
			}
			rows = append(rows, append(row, coordinateCells(run.Cash[step], eps)...))
		}
		return csv.NewWriter(file).WriteAll(rows)
	})
}

func coordinateCells(cash []float64, eps float64) []string {
	norm := blockmodel.Norm(cash)
	switch {
	case norm == 0:
		return []string{"", ""}
	case len(cash) != 3:
		return []string{csvtext.Number(math.Log10(norm / eps)), ""}
	}
	z1, z2 := blockmodel.Coordinates(cash, eps)
	return []string{csvtext.Number(z1), csvtext.Number(z2)}
}
