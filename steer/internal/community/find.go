package community

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
)

// A community that the chain leaves in more than this share of its jumps is merged with another.
// Parts of a block without structure leave in a quarter or more.
const quickExit = 0.15

// Find returns the block of each node of an irreducible chain without pools, the largest first, and the
// edges read. x is a rough stationary distribution. With blocks at 0 it chooses their number.
func Find(ctx context.Context, c *chain.Chain, x []float64, blocks int) (labels []int, work int64, err error) {
	// Merging so many by a full matrix takes a tenth of a second.
	const mostCommunities = 512
	fine := newFlows(c, x)
	d := finder{ctx: ctx, work: 2 * int64(c.Graph().Edges())}
	found, coarse := d.louvain(fine, 1)
	for resolution := 2.0; coarse.nodes() < blocks && ctx.Err() == nil; resolution *= 2 {
		found, coarse = d.louvain(fine, resolution)
	}
	for resolution := 0.5; coarse.nodes() > mostCommunities && ctx.Err() == nil; resolution /= 2 {
		if merged, coarser := d.louvain(coarse, resolution); coarser.nodes() >= blocks {
			relabel(found, merged)
			coarse = coarser
		} else {
			break
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, 0, err
	}
	relabel(found, mergeQuick(coarse, blocks))
	count := renumber(found)
	// Louvain's first moves see only pairs of nodes, and so put a few on the wrong side.
	mended := slices.Clone(found)
	d.moveNodes(fine, mended, quickExit)
	if renumber(mended) == count || blocks == 0 {
		found = mended
	}
	return bySize(found), d.work, ctx.Err()
}

// mergeQuick returns a label for each community. It merges the one that is left most
// quickly with the one that draws the most of its flow for its volume, again and again.
func mergeQuick(f *flows, blocks int) []int32 {
	labels, volumes := identity(f.nodes()), slices.Clone(f.volume)
	between, alive := make([][]float64, f.nodes()), identity(f.nodes())
	for a := range between {
		between[a] = make([]float64, f.nodes())
		targets, weights := f.edges(int32(a))
		for k, b := range targets {
			between[a][b] += float64(weights[k])
		}
	}
	exits := make([]float64, f.nodes())
	for a, row := range between {
		exits[a] = floats.Sum(row) / volumes[a]
	}
	for len(alive) > max(blocks, 1) {
		from := slices.MaxFunc(alive, func(a, b int32) int { return cmp.Compare(exits[a], exits[b]) })
		if blocks == 0 && exits[from] <= quickExit && len(alive) <= blockmodel.MaxBlocks {
			break
		}
		alive = slices.DeleteFunc(alive, func(a int32) bool { return a == from })
		into := slices.MaxFunc(alive, func(a, b int32) int { return cmp.Compare(between[from][a]/volumes[a], between[from][b]/volumes[b]) })
		floats.Add(between[into], between[from])
		for _, a := range alive {
			between[a][into] += between[a][from]
			between[a][from] = 0
		}
		between[into][into] = 0
		volumes[into] += volumes[from]
		exits[into] = floats.Sum(between[into]) / volumes[into]
		for community, label := range labels {
			if label == from {
				labels[community] = into
			}
		}
	}
	return labels
}

// bySize takes labels without gaps.
func bySize(labels []int32) []int {
	sizes := make([]int, slices.Max(labels)+1)
	for _, label := range labels {
		sizes[label]++
	}
	order := identity(len(sizes))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	places, blocks := make([]int, len(order)), make([]int, len(labels))
	for place, label := range order {
		places[label] = place
	}
	for node, label := range labels {
		blocks[node] = places[label]
	}
	return blocks
}
