package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
)

// scheduleReport is what solve and replay both say of a run.
type scheduleReport struct {
	Cost      float64             `json:"cost"`
	Steps     int                 `json:"steps"`
	Schedule  blockmodel.Schedule `json:"schedule"`
	FinalCash float64             `json:"final_cash"`
	Turnpike  *mdp.Turnpike       `json:"turnpike"`
}

func newScheduleReport(model *blockmodel.Model, run blockmodel.Run) scheduleReport {
	return scheduleReport{run.Cost, len(run.Schedule), run.Schedule, run.FinalCash, mdp.FindTurnpike(model, run)}
}

func (r scheduleReport) summarize(w io.Writer) {
	const mostRuns = 80
	runs := strings.Split(r.Schedule.String(), ", ")
	if len(runs) > mostRuns {
		runs = append(runs[:mostRuns], "... (--json has it all)")
	}
	switch r.Steps {
	case 0:
		printField(w, "Schedule", "no steps: the starting cash is within eps")
	case 1:
		printField(w, "Schedule", "1 step: "+runs[0])
	default:
		printField(w, "Schedule", fmt.Sprintf("%d steps: %s", r.Steps, strings.Join(runs, ", ")))
	}
	printField(w, "Final cash", fmt.Sprintf("%.4g", r.FinalCash))
	if r.Turnpike == nil {
		printField(w, "Turnpike", "none")
		return
	}
	var mix []string
	for _, count := range r.Turnpike.Mix {
		mix = append(mix, fmt.Sprintf("%v×%d", count.Action, count.Steps))
	}
	printField(w, "Turnpike", fmt.Sprintf("joined after step %d, left after step %d; %.1f decades at %.5g a decade; mix %s",
		r.Turnpike.Joins, r.Turnpike.Leaves, r.Turnpike.Decades, r.Turnpike.CostPerDecade, strings.Join(mix, ", ")))
}

// printField prints a labelled line of a summary, wrapped under its value.
func printField(w io.Writer, label, value string) {
	const labelWidth, valueWidth = 16, 82
	line := ""
	for word := range strings.SplitSeq(value, " ") {
		if line != "" && utf8.RuneCountInString(line+word) > valueWidth {
			fmt.Fprintf(w, "%-*s%s\n", labelWidth, label, line)
			label, line = "", ""
		}
		line += " " + word
	}
	fmt.Fprintf(w, "%-*s%s\n", labelWidth, label, line)
}

func formatCost(cost float64) string { return strconv.FormatFloat(cost, 'g', 12, 64) }
