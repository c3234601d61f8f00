package steer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/quote"
	"github.com/greenlight/greenlight/internal/steerable"
	"github.com/greenlight/greenlight/steer/internal/census"
	"github.com/greenlight/greenlight/steer/internal/community"
)

// Settings adjusts [Fit]. Zero values mean defaults.
type Settings struct {
	// Blocks is the number of blocks to find. By default the chain decides.
	Blocks int
	// Labels, if given, are the blocks of the nodes, from 0, and none are sought. Names may name them.
	Labels []int
	Names  []string
	// Progress, if set, gets the part of the work that is done.
	Progress func(stage string, fraction float64)
}

// Fitted is a block model of a chain, and how well it fits.
type Fitted struct {
	Model *blockmodel.Model
	// Labels holds the block of each node, from 0.
	Labels []int
	Report

	partition  *census.Partition
	relaxation float64
}

// Report says what a fit found and what that took.
type Report struct {
	Blocks int    `json:"blocks"`
	Mixing Mixing `json:"mixing"`
	// Passes is the work of the fit, in uses of every edge.
	Passes  float64 `json:"passes"`
	Seconds float64 `json:"seconds"`
}

// Fit finds the blocks of an irreducible chain that only follows edges, and returns their model.
// A chain without blocks gets a model of one. The same chain always gives the same result.
//
// The model's chain is that among the blocks, with each node weighed by a rough stationary
// distribution. A block costs its edges, and its links are scaled to match them.
func Fit(ctx context.Context, c *chain.Chain, s Settings) (*Fitted, error) {
	if err := steerable.Check(c); err != nil {
		return nil, err
	}
	if err := cmp.Or(s.check(c), checkIrreducible(c)); err != nil {
		return nil, err
	}
	if s.Progress == nil {
		s.Progress = func(string, float64) {}
	}
	s.Progress("finding blocks", 0)
	began := time.Now()
	x, f := roughStationary(c), &Fitted{Labels: s.Labels, Report: Report{Passes: fixedPasses}}
	if f.Labels == nil {
		var edges int64
		var err error
		f.Labels, edges, err = community.Find(ctx, c, x, s.Blocks)
		if err != nil {
			return nil, err
		}
		f.Passes += float64(edges) / float64(c.Graph().Edges())
	}
	s.Progress("finding blocks", 0.5)
	f.partition = census.New(c, f.Labels, slices.Max(f.Labels)+1)
	traffic := f.partition.NewTraffic(func(node int) float64 { return x[node] })
	var err error
	f.Model, err = blockmodel.New(specOf(traffic, s.Names))
	if err != nil {
		return nil, err
	}
	within, passes := mixingWithin(ctx, c, f.partition, x)
	f.Mixing = Mixing{Within: within, Between: meanStay(traffic)}
	f.relaxation = relaxationTime(f.Model)
	f.Blocks, f.Passes, f.Seconds = f.Model.Blocks(), f.Passes+float64(passes), time.Since(began).Seconds()
	return f, ctx.Err()
}

// ErrReducible is in the error for a chain in which some node cannot reach another.
var ErrReducible = errors.New("a block policy needs a chain of one strong component")

func checkIrreducible(c *chain.Chain) error {
	if _, count := c.Moves().Components(); count > 1 {
		return fmt.Errorf("the graph has %d strong components, and %w; keep only the largest component", count, ErrReducible)
	}
	return nil
}

func (s Settings) check(c *chain.Chain) error {
	switch {
	case s.Labels != nil && s.Blocks != 0:
		return errors.New("give either labels or a number of blocks, not both")
	case s.Labels != nil:
		return checkLabels(c, s.Labels)
	case s.Blocks < 0 || s.Blocks > min(blockmodel.MaxBlocks, c.Nodes()):
		return fmt.Errorf("cannot find %d blocks: there may be 1 to %d", s.Blocks, min(blockmodel.MaxBlocks, c.Nodes()))
	}
	return nil
}

func checkLabels(c *chain.Chain, labels []int) error {
	if len(labels) != c.Nodes() {
		return fmt.Errorf("%d labels for %d nodes", len(labels), c.Nodes())
	}
	var used blockmodel.Action
	for node, block := range labels {
		if block < 0 || block >= blockmodel.MaxBlocks {
			return fmt.Errorf("node %s is in block %d, and blocks run from 1 to %d", quote.Name(c.Moves().Name(node)), block+1, blockmodel.MaxBlocks)
		}
		used |= blockmodel.Green(block)
	}
	if empty := bits.TrailingZeros64(^uint64(used)); used>>empty != 0 {
		return fmt.Errorf("no node is in block %d", empty+1)
	}
	return nil
}

// smoothingPasses bring a well-mixed block within a percent of its stationary shape.
const smoothingPasses = 6

// fixedPasses adds one for the strong components, and one to list the edges that cross.
const fixedPasses = smoothingPasses + 2

// laziness is the share that stays in place in the fit's own steps. It stills a periodic chain, and keeps every node's weight positive.
const laziness = 0.25

func lazyStep(c *chain.Chain, x, scratch []float64) {
	c.Step(scratch, x)
	floats.Scale(laziness, x)
	floats.AddScaled(x, 1-laziness, scratch)
}

func roughStationary(c *chain.Chain) []float64 {
	x, _ := c.Distribution(nil) // the uniform one cannot fail
	scratch := make([]float64, len(x))
	for range smoothingPasses {
		lazyStep(c, x, scratch)
	}
	return x
}

func specOf(p *census.Traffic, names []string) blockmodel.Spec {
	const leastLink = 1e-15 // the least that a model takes
	spec := blockmodel.Spec{Costs: p.Costs, Names: names, Links: p.Transition()}
	for _, members := range p.Members {
		spec.Sizes = append(spec.Sizes, len(members))
	}
	for a, row := range spec.Links {
		for b := range row {
			row[b] *= p.Costs[a] / float64(spec.Sizes[a]) / float64(spec.Sizes[b])
		}
		// Scaling a row keeps its walk.
		floats.Scale(1/max(1, floats.Max(row)), row)
		for b, link := range row {
			if link > 0 {
				row[b] = min(max(link, leastLink), 1)
			}
		}
	}
	return spec
}
