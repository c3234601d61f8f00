package cones

import (
	"math"
	"slices"

	"github.com/greenlight/greenlight/mdp/internal/bound/lagrange"
)

// cuts holds how often to halve a cell along each axis.
type cuts [MaxLevels - 1]int8

// dropCell takes a cell out of the partition.
var dropCell = cuts{-1}

// refine returns the partition in which each cell is cut as asked.
func (p *partition) refine(plan func(cell int) cuts) *partition {
	finer := &partition{levels: p.levels, nodes: slices.Clone(p.nodes)}
	for index, c := range p.cells {
		finer.add(c, plan(index))
	}
	return finer
}

// A move scales a coordinate, so cells shrink in proportion toward zero, until
// they reach this size, below which what other moves add to it counts for more.
const linearBelow = 0.25

func warp(x float64) float64 { return math.Asinh(x / linearBelow) }

func (p *partition) add(c cell, left cuts) {
	if left == dropCell {
		p.nodes[c.node].index = dropped
		return
	}
	axis := 0
	if left[1] > left[0] && p.levels > 2 {
		axis = 1
	}
	split := c.low[axis]
	if left[axis] > 0 {
		split = linearBelow * math.Sinh((warp(c.low[axis])+warp(c.high[axis]))/2)
	}
	// Cells much thinner than this would differ by less than the margins for rounding.
	const thinnest = 1e-12
	if split-c.low[axis] < thinnest {
		p.nodes[c.node] = node{index: int32(len(p.cells)), axis: leaf}
		p.cells = append(p.cells, c)
		return
	}
	left[axis]--
	below, above := c, c
	below.node, above.node = int32(len(p.nodes)), int32(len(p.nodes)+1)
	below.high[axis], above.low[axis] = split, split
	p.nodes[c.node] = node{split: split, index: below.node, axis: int8(axis)}
	p.nodes = append(p.nodes, node{axis: leaf}, node{axis: leaf})
	p.add(below, left)
	p.add(above, left)
}

// sharpen drops the cells that no schedule under the ceiling visits, and cuts
// the rest where the bound stands to gain most, to at most maxCells.
func (p *partition) sharpen(r *lagrange.Result, ceiling float64, maxCells, workers int) *partition {
	needs := make([][MaxLevels - 1]float64, len(p.cells))
	inChunks(len(p.cells), workers, func(_, first, end int) {
		for index := first; index < end; index++ {
			if r.Through[index] < ceiling {
				needs[index] = p.need(r, ceiling, index)
			}
		}
	})
	var ranked []float64
	for index := range needs {
		if r.Through[index] < ceiling {
			ranked = append(ranked, needs[index][:p.levels-1]...)
		}
	}
	slices.Sort(ranked)
	// This many cuts make about 1.8 times the cells. With fewer the rounds
	// repeat too much work, and with more they cut on stale advice.
	share := 0.5
	if p.levels > 2 {
		share = 0.2
	}
	var plan func(index int) cuts
	for ; ; share *= 0.8 {
		bar := ranked[int(float64(len(ranked)-1)*(1-share)+0.5)]
		plan = func(index int) cuts {
			if r.Through[index] >= ceiling {
				return dropCell
			}
			return cutsFor(needs[index], bar)
		}
		if p.countAfter(plan) <= maxCells || share*float64(len(ranked)) < 1 {
			return p.refine(plan)
		}
	}
}

// cutsFor halves a cell once if its need reaches the bar, and twice if the halves would still be far above it.
func cutsFor(need [MaxLevels - 1]float64, bar float64) (c cuts) {
	for axis, need := range need {
		if need >= 4*bar {
			c[axis] = 2
		} else if need >= bar {
			c[axis] = 1
		}
	}
	return c
}

func (p *partition) countAfter(plan func(cell int) cuts) (count int) {
	for index := range p.cells {
		if c := plan(index); c != dropCell {
			count += 1 << (c[0] + c[1])
		}
	}
	return count
}

// need scores a cut along each axis. A path gains up to the change of value
// across each cell that it visits, and that counts for less the dearer the paths
// through the cell already are. The weights gave the best bound for the cells on
// the four-block models of bench/search, where a factor of 3 in any changes little.
func (p *partition) need(r *lagrange.Result, ceiling float64, index int) (need [MaxLevels - 1]float64) {
	const (
		// A wide cell counts even where the values are flat, since its own width may have made them so.
		widthWeight = 0.3
		// Paths within this share of the gap count as the cheapest.
		nearTie = 0.005
	)
	c := &p.cells[index]
	excess := 1 + (r.Through[index]-r.Bound)/(nearTie*(ceiling-r.Bound))
	if r.Holding[index] {
		excess = 1 // together such cells make a turnpike seem wider than it is
	}
	for axis := range p.levels - 1 {
		loss := p.change(r.Rungs[r.Critical[index]].Values, index, axis) + widthWeight*r.Bound*(warp(c.high[axis])-warp(c.low[axis]))
		need[axis] = loss / (excess * math.Sqrt(excess))
	}
	return need
}

// change estimates by how much the values vary across a cell, from its two neighbours on an axis.
func (p *partition) change(values []float32, index, axis int) (change float64) {
	c := &p.cells[index]
	width, face := c.high[axis]-c.low[axis], int(c.face)
	var point Point
	point[face] = 1
	for a := range p.levels - 1 {
		point[level(face, a)] = (c.low[a] + c.high[a]) / 2
	}
	for _, beside := range [2]float64{c.low[axis] - width/1024, c.high[axis] + width/1024} {
		point[level(face, axis)] = beside
		other, _ := p.locate(point)
		if other == dropped || values[other] > math.MaxFloat32 {
			continue
		}
		share := 0.5
		if o := &p.cells[other]; o.face == c.face {
			share = width / (width + o.high[axis] - o.low[axis])
		}
		change += share * math.Abs(float64(values[other])-float64(values[index]))
	}
	return change
}
