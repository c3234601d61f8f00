package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output"
	"github.com/greenlight/greenlight/policy"
	"github.com/greenlight/greenlight/rlgl"
)

func replayOnGraph(c *cli.Context, path string, solution *mdp.Solution, g *labelledGraph, settings policy.Settings) error {
	blocks, err := blocksOfNodes(c, path, solution, g)
	if err != nil {
		return err
	}
	markov, err := walkChain(g.loadedGraph)
	if err != nil {
		return err
	}
	progress, finish := startProgress(c)
	settings.Progress = progress
	runs, err := policy.ReplayChain(c.Context, solution, markov, blocks, settings)
	finish()
	if err != nil {
		return withComponentFlag(err)
	}
	if handover := runs[0].Handover; handover != nil {
		note(c, handover.String())
	}
	saveErr := saveGraphReplay(c, solution, runs, markov.TotalCost())
	report := graphReplayReport{runs[0], runs, g.Graph.Nodes(), g.Graph.Edges(), markov.TotalCost()}
	if err := cmp.Or(printReport(c, report), saveErr); err != nil || runs[0].Converged {
		return err
	}
	return notConverged(fmt.Errorf("the policy has not converged within %d passes", rlgl.DefaultMaxPasses))
}

func blocksOfNodes(c *cli.Context, path string, solution *mdp.Solution, g *labelledGraph) ([]int, error) {
	if g.labels != nil {
		blocks, err := solution.Model.Match(g.labels, g.names)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.String("labels"), err)
		}
		return blocks, nil
	}
	blocks, err := policy.ReadLabels(path, g.Graph)
	switch {
	case errors.Is(err, policy.ErrNoLabels):
		return nil, wrongCall(fmt.Errorf("%w; give --labels, or take a policy from 'solve --graph'", err))
	case err != nil:
		return nil, fmt.Errorf("%w; read the graph with the flags that solve had, or give --labels", err)
	}
	return blocks, nil
}

func saveGraphReplay(c *cli.Context, solution *mdp.Solution, runs []policy.GraphRun, passCost float64) error {
	if c.IsSet("out") {
		if err := output.SaveGraphReplay(c.Context, c.String("out"), solution, runs, passCost); err != nil {
			return err
		}
		noteWritten(c, c.String("out"))
	}
	if !c.IsSet("plot") {
		return nil
	}
	figure, err := output.GraphReplayFigure(solution, runs, passCost)
	if err != nil {
		return err
	}
	return saveFigure(c.Context, c, c.String("plot"), figure)
}

type graphReplayReport struct {
	policy.GraphRun
	Methods  []policy.GraphRun `json:"methods"`
	Nodes    int               `json:"nodes"`
	Edges    int               `json:"edges"`
	PassCost float64           `json:"pass_cost"`
}

func (r graphReplayReport) summarize(w io.Writer) {
	fmt.Fprintf(w, "%-8s %14s %9s %11s %9s\n", "method", "cost (edges)", "passes", "final cash", "residual")
	for _, run := range r.Methods {
		fmt.Fprintf(w, "%-8s %14s %9.1f %11.2e %9.1e", run.Name, formatCost(run.Cost), run.Cost/r.PassCost, run.FinalCash, run.Residual)
		if !run.Converged {
			fmt.Fprint(w, "  not converged")
		}
		fmt.Fprintln(w)
	}
}
