package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/greenlight/greenlight/analysis"
	"github.com/greenlight/greenlight/blockmodel"
)

type modelAnalysis struct {
	Model string `json:"model"`
	*analysis.ModelReport
	Pattern *patternAnalysis `json:"pattern,omitempty"`
}

type patternAnalysis struct {
	Schedule blockmodel.Schedule `json:"schedule"`
	blockmodel.Pattern
}

func (r modelAnalysis) summarize(w io.Writer) {
	blocks := newColumns(w)
	fmt.Fprintf(blocks, "%s\n\nblock\tsize\tcost\tstarting cash\tstationary\tstep to each block\n", r.Model)
	for block, size := range r.Sizes {
		fmt.Fprintf(blocks, "%d\t%d\t%.10g\t%+.6g\t%.6g\t%s\n", block+1, size, r.Costs[block], r.StartCash[block], r.Stationary[block], numbersText(r.Transition[block], "\t"))
	}
	blocks.Flush()
	var eigenvalues []string
	for _, value := range r.Eigenvalues {
		eigenvalues = append(eigenvalues, eigenvalueText(value))
	}
	facts := newColumns(w)
	fmt.Fprintf(facts, "\neigenvalues\t%s\n", strings.Join(eigenvalues, ", "))
	fmt.Fprintf(facts, "power iteration\tcosts %.10g a step", r.PowerCost)
	if r.PowerCostPerDecade > 0 {
		fmt.Fprintf(facts, ", %.6g a decade", r.PowerCostPerDecade)
	}
	fmt.Fprintln(facts)
	if two := r.TwoBlocks; two != nil {
		for block, factor := range two.Factors {
			fmt.Fprintf(facts, "block %d alone\tmultiplies the cash by %s a step\n", block+1, factorText(factor))
		}
		if two.Saving > 0 {
			fmt.Fprintf(facts, "saving\tpower iteration costs %.4g times as much as the smaller block alone; K² is %.4g\n", two.Saving, two.K*two.K)
		}
	}
	facts.Flush()
	if r.Pattern != nil {
		r.Pattern.summarize(w)
	}
}

func (p patternAnalysis) summarize(w io.Writer) {
	verdict := "converges from any cash"
	if !p.Converges {
		verdict = "does not converge from all cash: it never shrinks an eigenvalue of modulus 1"
	}
	modes := newColumns(w)
	defer modes.Flush()
	fmt.Fprintf(modes, "\npattern %s costs %.10g a period, and %s\n", p.Schedule, p.Cost, verdict)
	fmt.Fprintln(modes, "eigenvalue\tcost a decade\tdirection of the cash")
	for _, mode := range p.Modes {
		rate, direction := "-", "rotates"
		if mode.CostPerDecade > 0 {
			rate = fmt.Sprintf("%.5g", mode.CostPerDecade)
		}
		if mode.Direction != nil {
			direction = numbersText(mode.Direction, ", ")
		}
		if len(mode.Direction) == 3 {
			_, z2 := blockmodel.Coordinates(mode.Direction, 1)
			direction += fmt.Sprintf(" (z2 %.6g)", z2)
		}
		value := analysis.Eigenvalue{Real: mode.Real, Imaginary: mode.Imaginary, Modulus: mode.Modulus}
		fmt.Fprintf(modes, "%s\t%s\t%s\n", eigenvalueText(value), rate, direction)
	}
}

func numbersText(numbers []float64, separator string) string {
	texts := make([]string, len(numbers))
	for k, number := range numbers {
		texts[k] = fmt.Sprintf("%.6g", number)
	}
	return strings.Join(texts, separator)
}
