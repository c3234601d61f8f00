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
	Cost          float64             `json:"cost"`
	Steps         int                 `json:"steps"`
	Schedule      blockmodel.Schedule `json:"schedule"`
	FinalCash     float64             `json:"final_cash"`
	Turnpike      *mdp.Turnpike       `json:"turnpike"`
	SteadyStretch *mdp.SteadyStretch  `json:"steady_stretch"`
}

func newScheduleReport(model *blockmodel.Model, run blockmodel.Run) scheduleReport {
	return scheduleReport{run.Cost, len(run.Schedule), run.Schedule, run.FinalCash, mdp.FindTurnpike(model, run), mdp.FindSteadyStretch(model, run)}
}

func (r scheduleReport) summarize(w io.Writer) {
	const mostRuns = 80
	shown := firstRuns(r.Schedule, mostRuns)
	text := shown.String()
	if len(shown) < r.Steps {
		text += ", ... (--json has it all)"
	}
	switch r.Steps {
	case 0:
		printField(w, "Schedule", "no steps: the starting cash is within eps")
	case 1:
		printField(w, "Schedule", "1 step: "+text)
	default:
		printField(w, "Schedule", fmt.Sprintf("%d steps: %s", r.Steps, text))
	}
	if strings.ContainsAny(text, "×{") {
		printField(w, "", "(2×10 means block 2 ten times in a row; {1,2} means blocks 1 and 2 in one step)")
	}
	printField(w, "Final cash", fmt.Sprintf("%.4g", r.FinalCash))
	if t := r.Turnpike; t != nil {
		printField(w, "Turnpike", fmt.Sprintf("joined after step %d, left after step %d; %.1f decades at %.5g a decade; mix %s",
			t.Joins, t.Leaves, t.Decades, t.CostPerDecade, formatMix(t.Mix)))
		return
	}
	printField(w, "Turnpike", "none")
	if s := r.SteadyStretch; s != nil {
		text := fmt.Sprintf("one direction from step %d to %d; %.1f decades at %.5g a decade; mix %s", s.Joins, s.Leaves, s.Decades, s.CostPerDecade, formatMix(s.Mix))
		if len(s.Pattern) > 1 {
			text += fmt.Sprintf("; the pattern (%v) makes up %.0f%% of its steps", s.Pattern, 100*s.PatternShare)
		}
		printField(w, "Steady stretch", text)
	}
}

func formatMix(mix []mdp.ActionCount) string {
	var counts []string
	for _, count := range mix {
		counts = append(counts, fmt.Sprintf("%v×%d", count.Action, count.Steps))
	}
	return strings.Join(counts, ", ")
}

// firstRuns cuts a schedule after so many runs of one action.
func firstRuns(schedule blockmodel.Schedule, runs int) blockmodel.Schedule {
	for step := 1; step < len(schedule); step++ {
		if schedule[step] != schedule[step-1] {
			runs--
		}
		if runs == 0 {
			return schedule[:step]
		}
	}
	return schedule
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

// gap is the share of the cost by which the bound falls short.
func gap(cost, lowerBound float64) float64 {
	if lowerBound >= cost {
		return 0
	}
	return 1 - lowerBound/cost
}

func formatBound(cost, lowerBound float64) string {
	return fmt.Sprintf("%s, a gap of %.3g%% of the cost", formatCost(lowerBound), 100*gap(cost, lowerBound))
}
