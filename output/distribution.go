package output

import (
	"context"
	"fmt"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/tablefile"
)

// TableSettings adjusts a table with a row for each node. Zero values mean defaults.
type TableSettings struct {
	// ExactNames writes names into CSV as they are. By default one that a spreadsheet
	// would run as a formula, with or without apostrophes before it, gets one more.
	ExactNames bool
}

// SaveDistribution writes the columns node and probability, with a row for each
// node of g under its own name and at full precision. The extension of path picks
// the format: .csv, .json (a list of records), .parquet, or .npy (the probabilities
// alone, in node order). A device or a pipe without an extension gets CSV. A file is
// written whole or not at all.
func SaveDistribution(ctx context.Context, path string, g *chain.Graph, probabilities []float64) error {
	return TableSettings{}.SaveDistribution(ctx, path, g, probabilities)
}

// SaveDistribution is the function [SaveDistribution] with these settings.
func (s TableSettings) SaveDistribution(ctx context.Context, path string, g *chain.Graph, probabilities []float64) error {
	if len(probabilities) != g.Nodes() {
		return fmt.Errorf("cannot write %s: %d probabilities for %d nodes", path, len(probabilities), g.Nodes())
	}
	return s.saveNodeTable(ctx, path, g, []string{"probability"}, probabilities)
}

// saveNodeTable takes a heading for each column, and columns with a number for each node.
func (s TableSettings) saveNodeTable(ctx context.Context, path string, g *chain.Graph, headings []string, columns ...[]float64) error {
	rows := func(yield func(string, []float64) bool) {
		numbers := make([]float64, len(columns))
		for node := range g.Nodes() {
			for i, column := range columns {
				numbers[i] = column[node]
			}
			if !yield(g.Name(node), numbers) {
				return
			}
		}
	}
	return tablefile.Table{Headings: append([]string{"node"}, headings...), Rows: rows, ExactNames: s.ExactNames}.Save(ctx, path)
}

// SaveLabels writes a row of node and block, numbered from 1, for each node of g. labels count from 0.
func SaveLabels(ctx context.Context, path string, g *chain.Graph, labels []int) error {
	if len(labels) != g.Nodes() {
		return fmt.Errorf("%d labels for %d nodes", len(labels), g.Nodes())
	}
	return tablefile.Table{Headings: []string{"node", "block"}, Rows: func(yield func(string, []float64) bool) {
		for node, block := range labels {
			if !yield(g.Name(node), []float64{float64(block + 1)}) {
				return
			}
		}
	}}.Save(ctx, path)
}
