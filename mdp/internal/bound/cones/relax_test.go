package cones

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/internal/testkit/rational"
)

// The reference of these tests is rational arithmetic.

// drawMatrix returns a matrix in thousandths, some of whose columns keep their
// coordinate, and which may be singular.
func drawMatrix(random *rand.Rand, levels int) (truth [][]*big.Rat, rounded Matrix) {
	truth = exact.Identity(levels)
	rounded.Keeps = [MaxLevels]bool{true, true, true}
	for to := range levels {
		rounded.Keeps[to] = random.IntN(3) == 0
		vanishes := random.IntN(8) == 0
		for from := range levels {
			if !rounded.Keeps[to] {
				truth[from][to].SetFrac64(random.Int64N(2001)-1000, 1000)
			}
			if !rounded.Keeps[to] && vanishes {
				truth[from][to].SetInt64(0)
			}
			rounded.Rows[from][to] = exact.Float(truth[from][to])
		}
	}
	return truth, rounded
}

func drawPartition(random *rand.Rand, levels int) *partition {
	p := newPartition(levels)
	for range 4 {
		p = p.refine(func(int) cuts { return cuts{int8(random.IntN(2)), int8(random.IntN(2) * (levels - 2))} })
	}
	return p
}

func rationals(point Point, levels int) (row []*big.Rat) {
	for _, x := range point[:levels] {
		row = append(row, rational.Of(x))
	}
	return row
}

// onFace returns the last face that a point passes through, and its max norm.
func onFace(point []*big.Rat) (face int, size *big.Rat) {
	size = new(big.Rat)
	for l, x := range point {
		if abs := new(big.Rat).Abs(x); abs.Cmp(size) >= 0 {
			face, size = l, abs
		}
	}
	return face, size
}

func (b box) holds(point []*big.Rat, face int) bool {
	for axis := range len(point) - 1 {
		ratio := new(big.Rat).Quo(point[level(face, axis)], point[face])
		above := ratio.Cmp(rational.Of(b.high[axis]))
		if ratio.Cmp(rational.Of(b.low[axis])) < 0 || above > 0 || (above == 0 && b.high[axis] != 1) {
			return false
		}
	}
	return true
}

func TestTheGraphHasEveryRealMove(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		levels := 2 + trial%2
		truth, m := drawMatrix(random, levels)
		p := drawPartition(random, levels)
		_, norm := drawMatrix(random, levels)
		s := &System{Actions: []Matrix{m}, Costs: []float64{1}, Blocks: norm.Rows[:levels], LeastNorm: 1e-300, Start: Point{1, 0.3}, Eps: 1e-9}
		g, _ := p.relax(t.Context(), s, 1e6, 2)
		for index, c := range p.cells {
			inside := c.box
			for axis := range inside.high {
				inside.high[axis] = c.low[axis] + (c.high[axis]-c.low[axis])*[]float64{random.Float64(), 1 - 1e-14}[random.IntN(2)]
			}
			corner := p.corner(int(c.face), &inside, random.IntN(4))
			image := exact.Product([][]*big.Rat{rationals(corner, levels)}, truth)[0]
			face, size := onFace(image)
			if drop := float64(g.Drops[index]); drop < g.Height+10 && math.Pow(10, -drop) > exact.Float(size) {
				t.Fatalf("trial %d: %v shrinks to %v, past the drop of %v", trial, corner, exact.Float(size), drop)
			}
			holdsImage := func(target int32) bool {
				return int(p.cells[target].face) == face && p.cells[target].holds(image, face)
			}
			if size.Sign() > 0 && !slices.ContainsFunc(g.Targets[g.First[index]:g.First[index+1]], holdsImage) {
				t.Fatalf("trial %d: no target of cell %d holds the image of %v", trial, index, corner)
			}
			cash := 0.0
			for _, weights := range s.Blocks {
				cash += math.Abs(weights.dot(corner))
			}
			if g.Rest[index] > max(math.Log10(cash), -300) {
				t.Fatalf("trial %d: %v has norm %v, under the rest of %v decades", trial, corner, cash, g.Rest[index])
			}
		}
	}
}

func TestAHullAllowsForRounding(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 500 {
		levels := 2 + trial%2
		truth, m := drawMatrix(random, levels)
		point := Point{1, random.Float64(), random.Float64() * float64(levels-2)}
		if m.Rows[1][0] != 0 && trial%4 < 2 {
			point[1] = 1e-9 - (m.Rows[0][0]+point[2]*m.Rows[2][0])/m.Rows[1][0] // the first coordinate nearly cancels
		}
		image := exact.Product([][]*big.Rat{rationals(point, levels)}, truth)[0]
		face, size := onFace(image)
		var h hull
		h.add(m.apply(point))
		h.close()
		if size.Sign() == 0 {
			continue
		}
		seen, touches := newPartition(levels).project(&h, face, float64(image[face].Sign()))
		if !touches || !seen.holds(image, face) || rational.Of(h.least).Cmp(size) > 0 {
			t.Fatalf("trial %d: the image %v is outside %v, or smaller than %v", trial, exact.Floats(image), seen, h.least)
		}
	}
}

func TestTheHeightIsRoundedDown(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 30 {
		s := &System{Blocks: []Point{{1}}, Start: Point{1e200 * random.Float64()}, Eps: 1e-9 * random.Float64()}
		g, _ := newPartition(2).relax(t.Context(), s, 1e6, 1)
		if truth := rational.Log10(new(big.Rat).Quo(rational.Of(s.Start[0]), rational.Of(s.Eps))); rational.Of(g.Height).Cmp(truth) > 0 {
			t.Fatalf("the height is %v, above %v", g.Height, truth.FloatString(20))
		}
	}
}

func TestAStartOnABorderIsInBothCells(t *testing.T) {
	p := newPartition(2).refine(func(int) cuts { return cuts{3} })
	s := &System{Blocks: []Point{{1}}, Start: Point{1, p.cells[2].low[0]}, Eps: 1e-9}
	if g, _ := p.relax(t.Context(), s, 1e6, 1); !slices.Equal(g.Starts, []int32{1, 2}) {
		t.Errorf("the start is in cells %v, want 1 and 2", g.Starts)
	}
}
