package cones

import "math"

// MaxLevels is the most coordinates that a state may have.
const MaxLevels = 3

// Point is a state in level coordinates. Those past the last level are zero.
type Point [MaxLevels]float64

// box is a range of each free coordinate of a face.
type box struct{ low, high [MaxLevels - 1]float64 }

// cell is the directions that pass through a box on a face of the unit cube. It
// holds its low borders, and of the high ones only those on the face's edge.
type cell struct {
	box
	face uint8
	node int32
}

// node is a fork of a k-d tree, or a leaf.
type node struct {
	split float64
	// The children of a fork stand side by side from index on. In a leaf it is the cell, or dropped.
	index int32
	axis  int8
}

const leaf, dropped = -1, -1

// partition cuts the directions of two or three coordinates into cells. A state
// and its negative are one direction.
type partition struct {
	levels int
	// nodes starts with the root of each face.
	nodes []node
	cells []cell
}

// newPartition returns a cell for each face.
func newPartition(levels int) *partition {
	p := &partition{levels: levels}
	for face := range levels {
		whole := cell{face: uint8(face), node: int32(face)}
		for axis := range levels - 1 {
			whole.low[axis], whole.high[axis] = -1, 1
		}
		p.nodes, p.cells = append(p.nodes, node{index: int32(face), axis: leaf}), append(p.cells, whole)
	}
	return p
}

// level returns the coordinate that an axis of a face stands for.
func level(face, axis int) int {
	if axis < face {
		return axis
	}
	return axis + 1
}

// touched appends the cells below a node that hold a point of b, its high borders left out.
func (p *partition) touched(cells []int32, at int32, b *box) []int32 {
	for {
		n := &p.nodes[at]
		switch {
		case n.axis == leaf && n.index == dropped:
			return cells
		case n.axis == leaf:
			return append(cells, n.index)
		case b.low[n.axis&1] >= n.split:
			at = n.index + 1
		case b.high[n.axis&1] <= n.split:
			at = n.index
		default:
			cells = p.touched(cells, n.index, b)
			at = n.index + 1
		}
	}
}

// locate returns the cell of a point, or a negative number if that was dropped, and the point's max norm.
func (p *partition) locate(point Point) (cell int32, size float64) {
	face := 0
	for l, x := range point {
		if math.Abs(x) >= size && l < p.levels {
			face, size = l, math.Abs(x)
		}
	}
	at := [2]float64{point[level(face, 0)] / point[face], point[level(face, 1)] / point[face]}
	n := &p.nodes[face]
	for n.axis != leaf {
		index := n.index
		if at[n.axis&1] >= n.split {
			index++
		}
		n = &p.nodes[index]
	}
	return n.index, size
}
