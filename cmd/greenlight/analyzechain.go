package main

import (
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/greenlight/greenlight/analysis"
)

type chainAnalysis struct {
	Chain string `json:"chain"`
	*analysis.ChainReport
	ownCycle bool
}

func (r chainAnalysis) summarize(w io.Writer) {
	facts := newColumns(w)
	fmt.Fprintf(facts, "chain\t%s\n", r.Chain)
	fmt.Fprintf(facts, "nodes\t%d (dead ends %d, with a self-loop %d)\n", r.Nodes, r.DeadEnds, r.SelfLoops)
	fmt.Fprintf(facts, "edges\t%d\n", r.Edges)
	fmt.Fprintf(facts, "strong components\t%d (the largest has size %d)\n", r.Components, r.LargestComponent)
	fmt.Fprintf(facts, "closed classes\t%d (transient states %d)\n", r.ClosedClasses, r.Transient)
	if r.ClosedClasses == 1 {
		fmt.Fprintf(facts, "period\t%d\n", r.Period)
	} else {
		for _, class := range r.Classes {
			fmt.Fprintf(facts, "\tsize %d, period %d, first node %q\n", class.Size, class.Period, class.First)
		}
	}
	if r.SecondEigenvalue != nil {
		fmt.Fprintf(facts, "second eigenvalue\t%s\n", eigenvalueText(*r.SecondEigenvalue))
	}
	if r.Dobrushin != nil {
		fmt.Fprintf(facts, "Dobrushin coefficient\t%s\n", factorText(*r.Dobrushin))
		fmt.Fprintf(facts, "%s\t%s\n", r.cycleName(), cycleVerdict(r.Cycle))
	}
	for _, omission := range r.LeftOut {
		fmt.Fprintf(facts, "left out\t%s\n", omission)
	}
	if r.Dobrushin == nil {
		fmt.Fprintf(facts, "\t--dense-nodes raises the limit, up to %d\n", analysis.MaxDenseNodes)
	}
	facts.Flush()
	r.summarizeRates(w)
}

func (r chainAnalysis) cycleName() string {
	if r.ownCycle {
		return "the given cycle"
	}
	return "round robin"
}

func cycleVerdict(cycle *analysis.Cycle) string {
	if cycle.MeetsCondition {
		return "meets the condition of section 3.3: the cash vanishes from any start"
	}
	return "fails the condition of section 3.3: " + cycle.Reason
}

func (r chainAnalysis) summarizeRates(w io.Writer) {
	if r.Dobrushin == nil && r.DobrushinBound == nil {
		return
	}
	rates := newColumns(w)
	defer rates.Flush()
	row := func(schedule, kind string, rate *analysis.Rate) {
		if rate == nil {
			fmt.Fprintf(rates, "%s\t%s\t-\t-\n", schedule, kind)
		} else {
			fmt.Fprintf(rates, "%s\t%s\t%s\t%.4g\n", schedule, kind, factorText(rate.Factor), rate.PerDecade)
		}
	}
	bound := func(section string, r int, eta float64) string {
		if r == 0 {
			return "bound of " + section
		}
		return fmt.Sprintf("bound of %s (r %d, eta %.3g)", section, r, eta)
	}
	fmt.Fprint(rates, "\nschedule\trate\tfactor a cycle\tcycles a decade\n")
	row("any cycle of all nodes", "bound of 3.2", r.DobrushinBound)
	if r.Dobrushin == nil {
		return
	}
	row("power iteration", "true", r.Power)
	row(r.cycleName(), "true", r.Cycle.Rate)
	row(r.cycleName(), bound("3.3", r.Cycle.R, r.Cycle.Eta), r.Cycle.Bound)
	if r.Random != nil {
		name := fmt.Sprintf("%d random nodes", r.Nodes)
		row(name, "of the mean cash", r.Random.Mean)
		row(name, bound("3.4", r.Random.R, r.Random.Eta), r.Random.Bound)
	}
}

func newColumns(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, 2, ' ', 0) }

// factorText does not let a factor just below 1 round to 1.
func factorText(factor float64) string {
	if gap := 1 - factor; gap > 0 && gap < 1e-4 {
		return fmt.Sprintf("1 - %.3g", gap)
	}
	return fmt.Sprintf("%.6g", factor)
}

func eigenvalueText(z analysis.Eigenvalue) string {
	if z.Imaginary == 0 {
		return factorText(z.Real)
	}
	sign := "+"
	if z.Imaginary < 0 {
		sign = "-"
	}
	return fmt.Sprintf("%.6g %s %.6gi (modulus %s)", z.Real, sign, math.Abs(z.Imaginary), factorText(z.Modulus))
}
