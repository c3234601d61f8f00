package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output"
	"github.com/greenlight/greenlight/policy"
	"github.com/greenlight/greenlight/steer"
)

func fitFlags() []cli.Flag {
	return append([]cli.Flag{
		&cli.IntFlag{Name: "blocks", Usage: "cut the graph into `K` blocks", DefaultText: "those that the walk leaves slowly"},
		&cli.StringFlag{Name: "labels-out", Usage: "write each node's block to `FILE`.csv", TakesFile: true},
	}, labelledGraphFlags("fit the model to the graph in `FILE`", "the blocks are found")...)
}

// subjectModel is the model to solve. The rest is set if it was fitted to a graph.
type subjectModel struct {
	model *blockmodel.Model
	graph *labelledGraph
	fit   *fitReport
}

type fitReport struct {
	steer.Report
	// Warning says why the policy cannot be expected to pay on the graph.
	Warning string `json:"warning,omitempty"`
}

func loadOrFitModel(c *cli.Context) (s subjectModel, err error) {
	if err := checkFitFlags(c); err != nil {
		return s, err
	}
	s.graph, err = loadLabelledGraph(c)
	switch {
	case err != nil:
	case s.graph == nil:
		s.model, err = loadModel(c)
	default:
		err = s.fitGraph(c)
	}
	return s, err
}

func checkFitFlags(c *cli.Context) error {
	if !c.IsSet("graph") {
		return nil
	}
	if c.IsSet("labels") && c.IsSet("blocks") {
		return wrongCall(errors.New("--blocks does not go with --labels, which gives the blocks"))
	}
	return cmp.Or(refuseFlags(c, "does not go with --graph, which gives the whole model", "sizes", "p", "q", "model"),
		requirePositive(c, "blocks"), checkOutput(c, "labels-out", ".csv"), blockmodel.CheckEps(c.Float64("eps")))
}

// fitGraph counts edges where labels are given, which needs no walk, and so takes any graph whose blocks reach each other.
func (s *subjectModel) fitGraph(c *cli.Context) (err error) {
	g := s.graph
	if g.labels != nil && !g.Rates {
		s.model, err = blockmodel.Fit(g.Graph, g.labels, g.names)
		if err != nil {
			return fmt.Errorf("%s with the labels of %s: %w", c.String("graph"), c.String("labels"), err)
		}
		if _, count := g.Graph.Components(); count > 1 {
			note(c, fmt.Sprintf("warning: the graph has %d strong components, and a replay on it needs one; see --largest-component", count))
			return nil
		}
	}
	markov, err := walkChain(g.loadedGraph)
	if err != nil {
		return err
	}
	progress, finish := startProgress(c)
	fitted, err := steer.Fit(c.Context, markov, steer.Settings{Blocks: c.Int("blocks"), Labels: g.labels, Names: g.names, Progress: progress})
	finish()
	if err != nil {
		return fmt.Errorf("%s: %w", c.String("graph"), withComponentFlag(err))
	}
	s.model, g.labels = cmp.Or(s.model, fitted.Model), fitted.Labels
	fitted.Model = s.model
	s.fit = &fitReport{fitted.Report, fitted.Doubt(c.Float64("eps"))}
	if s.fit.Warning != "" {
		note(c, "warning: the policy cannot be expected to pay on this graph, whatever it saves on the model, since "+s.fit.Warning)
	}
	return nil
}

func (s subjectModel) save(ctx context.Context, c *cli.Context, solution *mdp.Solution) error {
	if c.IsSet("out") {
		if err := s.savePolicy(ctx, c, solution); err != nil {
			return err
		}
		noteWritten(c, c.String("out"))
	}
	if c.IsSet("labels-out") {
		if err := output.SaveLabels(ctx, c.String("labels-out"), s.graph.Graph, s.graph.labels); err != nil {
			return err
		}
		noteWritten(c, c.String("labels-out"))
	}
	return savePlot(ctx, c, solution)
}

func (s subjectModel) savePolicy(ctx context.Context, c *cli.Context, solution *mdp.Solution) error {
	switch {
	case s.graph == nil:
	case s.graph.Graph.Nodes() <= policy.MaxLabelledNodes:
		return policy.WriteWithLabels(ctx, c.String("out"), solution, s.graph.Graph, s.graph.labels)
	default:
		note(c, fmt.Sprintf("a policy holds the labels of at most %d nodes, so a replay needs --labels; --labels-out writes them", policy.MaxLabelledNodes))
	}
	return policy.Write(ctx, c.String("out"), solution)
}

func (r *fitReport) summarize(w io.Writer) {
	if r == nil {
		return
	}
	printField(w, "Fit", describeFit(r.Report))
	if r.Blocks > 1 {
		printField(w, "Mixing", fmt.Sprintf("about %.3g steps within a block, and %.3g from one block to the next", r.Mixing.Within, r.Mixing.Between))
	}
}

func describeFit(r steer.Report) string {
	blocks := strconv.Itoa(r.Blocks) + " blocks"
	if r.Blocks == 1 {
		blocks = "1 block"
	}
	return fmt.Sprintf("%s, in %.0f passes and %.3f s", blocks, r.Passes, r.Seconds)
}
