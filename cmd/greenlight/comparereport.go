package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/greenlight/greenlight/compare"
	"github.com/greenlight/greenlight/rlgl"
)

type comparisonReport struct{ *compare.Result }

func (r comparisonReport) summarize(w io.Writer) {
	table := newColumns(w)
	if r.Reference == nil {
		fmt.Fprintf(table, "%s; each run ends at cash %v\n\nmethod\tcost\tsteps\tratio\tcash\toutcome\n", r.Subject, r.Eps)
	} else {
		fmt.Fprintf(table, "%s; each run ends at residual %v\n\nmethod\tpasses\tseconds\tresidual\terror\toutcome\n", r.Subject, r.Tol)
	}
	for _, m := range r.Methods {
		fmt.Fprintf(table, "%s\t%s\t%s\n", m.Name, r.measures(m), r.outcome(m))
	}
	table.Flush()
	if remarks := r.remarks(); len(remarks) > 0 {
		fmt.Fprintf(w, "\n%s\n", strings.Join(remarks, "\n"))
	}
}

func (r comparisonReport) measures(m compare.Method) string {
	if r.Reference == nil {
		ratio := "-"
		if m.Ratio > 0 {
			ratio = fmt.Sprintf("%.2f", m.Ratio)
		}
		return fmt.Sprintf("%s\t%d\t%s\t%.2g", r.work(m.Cost), *m.Steps, ratio, *m.Cash)
	}
	passes, distance := r.work(m.Cost), fmt.Sprintf("%.2g", *m.Error)
	if m.Curve == nil {
		passes = "-"
	}
	if *m.Error < r.Reference.Error {
		distance = fmt.Sprintf("< %.2g", *m.Error+r.Reference.Error)
	}
	return fmt.Sprintf("%s\t%.4f\t%.2g\t%s", passes, *m.Seconds, *m.Residual, distance)
}

// work gives a cost in the table's unit: itself on a model, and passes on a chain.
func (r comparisonReport) work(cost float64) string {
	switch {
	case r.Reference != nil:
		return fmt.Sprintf("%.1f", cost/max(r.PassCost, 1))
	case cost >= 1e7 && cost < 1e15:
		return fmt.Sprintf("%.0f", cost)
	}
	return fmt.Sprintf("%.7g", cost)
}

func (r comparisonReport) outcome(m compare.Method) string {
	text := strings.ReplaceAll(string(m.Status), "_", " ")
	if !m.Converged {
		text = "NOT CONVERGED: " + text
	}
	if s := m.Spread; s != nil {
		text += fmt.Sprintf("; median of %d runs from %s to %s", s.Runs, r.work(s.Min), r.work(s.Max))
	}
	if len(m.Notes) > 0 {
		text += "; see below"
	}
	return text
}

func (r comparisonReport) remarks() []string {
	remarks := slices.Clone(r.Notes)
	if best := r.Optimum; best != nil {
		if best.Proved {
			remarks = append(remarks, fmt.Sprintf("ratios are to %s, proved the least cost of any block schedule", r.work(best.Cost)))
		} else {
			remarks = append(remarks, fmt.Sprintf("ratios are to %s, the best block schedule found; none costs less than %s", r.work(best.Cost), r.work(best.LowerBound)))
		}
	}
	if reference := r.Reference; reference != nil {
		certainty := map[bool]string{true: "at most", false: "estimated at"}[reference.ErrorIsBound]
		remarks = append(remarks, fmt.Sprintf("errors are L1 distances to a solution by %s, whose own error is %s %.2g", reference.Method, certainty, reference.Error))
	}
	var cheaper []string
	for _, m := range r.Methods {
		if !m.ByBlocks && m.Ratio > 0 && m.Ratio < 1 {
			cheaper = append(cheaper, m.Name)
		}
		for _, text := range m.Notes {
			remarks = append(remarks, m.Name+": "+text)
		}
	}
	if cheaper != nil {
		remarks = append(remarks, "cheaper still, by moving single nodes: "+strings.Join(cheaper, ", "))
	}
	if slices.ContainsFunc(r.Methods, func(m compare.Method) bool { return m.Status == rlgl.OutOfPasses }) {
		remarks = append(remarks, "--max-passes lets the runs go on for longer")
	}
	for _, omission := range r.LeftOut {
		remarks = append(remarks, fmt.Sprintf("left out %s: %s", omission.Name, omission.Reason))
	}
	return remarks
}
