package cones

import "math"

// Matrix multiplies a row of coordinates. Its entries are within rounding of the true ones.
type Matrix struct {
	Rows [MaxLevels]Point
	// Keeps marks the coordinates that the true matrix leaves exactly as they are.
	Keeps [MaxLevels]bool
}

// rounding is well over the relative error of a sum of three rounded products, and of a quotient.
const rounding = 0x1p-48

// apply returns the product, and a bound on the error of each coordinate.
func (m *Matrix) apply(x Point) (product, doubt Point) {
	for to := range product {
		a, b, c := float64(x[0]*m.Rows[0][to]), float64(x[1]*m.Rows[1][to]), float64(x[2]*m.Rows[2][to])
		product[to], doubt[to] = a+b+c, rounding*(math.Abs(a)+math.Abs(b)+math.Abs(c))
	}
	return product, doubt
}

// corner returns one of the points whose cone is b.
func (p *partition) corner(face int, b *box, index int) (point Point) {
	point[face] = 1
	for axis := range p.levels - 1 {
		point[level(face, axis)] = b.low[axis]
		if index>>axis&1 == 1 {
			point[level(face, axis)] = b.high[axis]
		}
	}
	return point
}

// hull is the convex hull of a few points, each known to within doubt.
type hull struct {
	corners          [1 << (MaxLevels - 1)]Point
	count            int
	doubt, low, high Point
	// least and most bound the max norm of its points.
	least, most float64
}

func (h *hull) add(point, doubt Point) {
	for l, x := range point {
		if h.count == 0 || x < h.low[l] {
			h.low[l] = x
		}
		if h.count == 0 || x > h.high[l] {
			h.high[l] = x
		}
		if doubt[l] > h.doubt[l] {
			h.doubt[l] = doubt[l]
		}
	}
	h.corners[h.count] = point
	h.count++
}

func (h *hull) close() {
	for l, doubt := range h.doubt {
		h.low[l] -= doubt
		h.high[l] += doubt
		h.least = greater(h.least, greater(h.low[l], -h.high[l]))
		h.most = greater(h.most, greater(-h.low[l], h.high[l]))
	}
}

// greater is max without its costly care for NaN and the sign of zero.
func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// image appends the cells that m can take a direction of b to, and returns the
// least factor by which it can scale the max norm. A cell may come twice.
func (p *partition) image(cells []int32, m *Matrix, face int, b box, depth int) (_ []int32, least float64) {
	// A box is cut while the size of its image is in doubt by half. Ten cuts
	// leave only those next to a direction that the action cancels.
	const maxDepth = 10
	var h hull
	for index := range 1 << (p.levels - 1) {
		h.add(m.apply(p.corner(face, &b, index)))
	}
	h.close()
	if h.least < h.most/2 && depth < maxDepth {
		axis := depth % (p.levels - 1)
		below, above := b, b
		below.high[axis] = (b.low[axis] + b.high[axis]) / 2
		above.low[axis] = below.high[axis]
		cells, least = p.image(cells, m, face, below, depth+1)
		if least == 0 {
			return cells, 0 // every cell is there already
		}
		cells, other := p.image(cells, m, face, above, depth+1)
		return cells, min(least, other)
	}
	for to := range p.levels {
		for _, sign := range [2]float64{1, -1} {
			seen, ok := p.project(&h, to, sign)
			if !ok {
				continue
			}
			// A margin here would let cheap moves creep along the dear levels.
			for axis := range p.levels - 1 {
				if to == face && sign > 0 && m.Keeps[face] && m.Keeps[level(face, axis)] {
					seen.low[axis], seen.high[axis] = b.low[axis], b.high[axis]
				}
			}
			cells = p.touched(cells, int32(to), &seen)
		}
	}
	return cells, h.least
}

// project returns a box round the directions of the hull that pass through a face, or through its opposite.
func (p *partition) project(h *hull, face int, sign float64) (b box, touches bool) {
	bottom, top := h.low[face], h.high[face]
	if sign < 0 {
		bottom, top = -top, -bottom
	}
	if top < h.least {
		return b, false
	}
	for axis := range p.levels - 1 {
		l := level(face, axis)
		low, high := math.Inf(1), math.Inf(-1)
		switch {
		case bottom > 0:
			for _, corner := range h.corners[:h.count] {
				ratio := corner[l] / corner[face]
				margin := (h.doubt[l]+float64(h.doubt[face]*math.Abs(ratio)))/bottom + rounding
				low, high = -greater(-low, margin-ratio), greater(high, ratio+margin)
			}
		case h.least > 0:
			for _, ratio := range [4]float64{h.low[l] / h.least, h.low[l] / top, h.high[l] / h.least, h.high[l] / top} {
				low, high = min(low, sign*ratio-rounding), max(high, sign*ratio+rounding)
			}
		default:
			low, high = -1, 1
		}
		if low > 1 || high < -1 {
			return b, false
		}
		b.low[axis], b.high[axis] = low, high
	}
	return b, true
}

// around appends the cells that may hold a point known to within doubt, and returns the least that its max norm can be.
func (p *partition) around(cells []int32, point, doubt Point) (_ []int32, least float64) {
	var h hull
	h.add(point, doubt)
	h.close()
	for face := range p.levels {
		for _, sign := range [2]float64{1, -1} {
			if seen, ok := p.project(&h, face, sign); ok {
				cells = p.touched(cells, int32(face), &seen)
			}
		}
	}
	return cells, h.least
}
