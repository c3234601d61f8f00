package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/chain/chainfile"
	"github.com/greenlight/greenlight/steer"
)

// labelledGraphFlags name a graph and the block of each of its nodes.
func labelledGraphFlags(usage, withoutLabels string) []cli.Flag {
	return append([]cli.Flag{
		&cli.StringFlag{Name: "graph", Usage: usage, TakesFile: true},
		&cli.StringFlag{Name: "labels", Usage: "`FILE` of node,label lines that puts the graph's nodes in blocks", DefaultText: withoutLabels, TakesFile: true},
	}, graphFlags()...)
}

type labelledGraph struct {
	loadedGraph
	// labels is nil without --labels.
	labels []int
	names  []string
}

// loadLabelledGraph returns nil if the flags name no graph.
func loadLabelledGraph(c *cli.Context) (*labelledGraph, error) {
	if !c.IsSet("graph") {
		return nil, refuseFlags(c, "needs --graph", append(flagNames(graphFlags()), "labels", "blocks", "labels-out")...)
	}
	for _, flag := range outputFlags(c) {
		if sameFile(c.String(flag), c.String("graph")) || sameFile(c.String(flag), c.String("labels")) {
			return nil, wrongCall(fmt.Errorf("--%s %s would overwrite an input", flag, c.String(flag)))
		}
	}
	file, err := loadGraph(c, c.String("graph"))
	if err != nil || !c.IsSet("labels") {
		return &labelledGraph{loadedGraph: file}, err
	}
	labels, err := chainfile.ReadLabelFile(c.String("labels"), file.Graph)
	if err != nil {
		return nil, err
	}
	for _, text := range labels.Notes {
		note(c, text+" ("+c.String("labels")+")")
	}
	return &labelledGraph{file, labels.Block, labels.Names}, nil
}

// withComponentFlag names the flag that mends a reducible graph.
func withComponentFlag(err error) error {
	if errors.Is(err, steer.ErrReducible) {
		return fmt.Errorf("%w, with --largest-component", err)
	}
	return err
}
