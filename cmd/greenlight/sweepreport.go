package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/greenlight/greenlight/sweep"
)

type sweepReport struct {
	Grid   sweep.Grid    `json:"grid"`
	Points []sweep.Point `json:"points"`
}

func (r sweepReport) summarize(w io.Writer) {
	yesNo := map[bool]string{true: "yes", false: "no"}
	number := func(format func(float64) string, x *float64) string {
		if x == nil {
			return "-"
		}
		return format(*x)
	}
	ratio := func(x float64) string { return fmt.Sprintf("%.2f", x) }
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "point\tsizes\tp\tq\teps\tcost\tlower bound\toptimal\tpower iteration\tsaving\tturnpike")
	for _, p := range r.Points {
		fmt.Fprintf(table, "%d\t%s\t%v\t%v\t%v\t%s\t%s\t%s\t%s\t%s\t%s\n", p.Number, p.SizesText(), p.P, p.Q, p.Eps,
			number(formatCost, p.Cost), number(formatCost, p.LowerBound), yesNo[p.Optimal],
			number(formatCost, p.PowerIterationCost), number(ratio, p.Saving), yesNo[p.Turnpike])
	}
	table.Flush()
}
