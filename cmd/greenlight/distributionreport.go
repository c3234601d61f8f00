package main

import (
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/greenlight/greenlight/internal/quote"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/stationary"
)

type distributionReport struct {
	Nodes         int               `json:"nodes"`
	Edges         int               `json:"edges"`
	Method        stationary.Method `json:"method"`
	Converged     bool              `json:"converged"`
	Status        rlgl.Status       `json:"status"`
	Residual      float64           `json:"residual"`
	ErrorBound    float64           `json:"error_bound,omitzero"`
	ErrorEstimate float64           `json:"error_estimate,omitzero"`
	Passes        float64           `json:"passes"`
	LoadSeconds   float64           `json:"load_seconds"`
	SolveSeconds  float64           `json:"solve_seconds"`
	*stationary.Steering
	Reward *rewardReport `json:"reward,omitempty"`
	Top    []rankedNode  `json:"top"`
}

type rankedNode struct {
	Node        string  `json:"node"`
	Probability float64 `json:"probability"`
	Certain     *bool   `json:"certain,omitempty"` // only beside an error bound
}

func newDistributionReport(file loadedGraph, result stationary.Result, solving time.Duration, top int) distributionReport {
	r := distributionReport{
		Nodes: file.Graph.Nodes(), Edges: file.Graph.Edges(), Method: result.Method,
		Converged: result.Converged(), Status: result.Status, Residual: result.Residual, ErrorEstimate: result.Estimate, Passes: result.Passes,
		LoadSeconds: file.seconds, SolveSeconds: solving.Seconds(), Top: []rankedNode{}, Steering: result.Steering,
	}
	if result.ErrorIsBound {
		r.ErrorBound = result.Error
	}
	for _, rank := range result.Top(top) {
		ranked := rankedNode{Node: file.Graph.Name(rank.Node), Probability: rank.Probability}
		if result.ErrorIsBound {
			ranked.Certain = &rank.Certain
		}
		r.Top = append(r.Top, ranked)
	}
	return r
}

func (r distributionReport) summarize(w io.Writer) {
	outcome := "converged"
	if !r.Converged {
		outcome = "NOT CONVERGED"
	}
	work := fmt.Sprintf("%.1f passes, ", r.Passes)
	if r.Method == stationary.GTH {
		work = ""
	}
	fmt.Fprintf(w, "%s: method %s, %s%.3f s\n", outcome, r.Method, work, r.SolveSeconds)
	if r.Steering != nil && r.Fit.Blocks > 0 {
		fmt.Fprintf(w, "found %s; those passes are not counted above\n", describeFit(r.Fit))
	}
	if r.ErrorBound > 0 {
		// Raised so that rounding to three digits cannot lower the bound.
		fmt.Fprintf(w, "residual %.3g, L1 error at most %.3g\n", r.Residual, min(r.ErrorBound*1.005, 2))
	} else {
		fmt.Fprintf(w, "residual %.3g, L1 error estimated at %.3g\n", r.Residual, r.ErrorEstimate)
	}
	if r.Reward != nil {
		r.Reward.summarize(w)
	}
	if len(r.Top) > 0 {
		r.listTop(w)
	}
}

func (r distributionReport) listTop(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	header := "\nrank\tnode\tprobability"
	if r.ErrorBound > 0 {
		header += "\tplace"
	}
	fmt.Fprintln(table, header)
	for i, ranked := range r.Top {
		fmt.Fprintf(table, "%d\t%s\t%.12g", i+1, quote.Name(ranked.Node), ranked.Probability)
		if ranked.Certain != nil {
			fmt.Fprint(table, map[bool]string{true: "\tcertain", false: "\ttoo close to call"}[*ranked.Certain])
		}
		fmt.Fprintln(table)
	}
	_ = table.Flush() // run reports a failed write to stdout
	if rest := r.Nodes - len(r.Top); rest > 0 {
		fmt.Fprintf(w, "and %d more: list them with --top, or save all with --out\n", rest)
	}
}
