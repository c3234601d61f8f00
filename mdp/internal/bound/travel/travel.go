// Package travel bounds the cost of any number of blocks by how far they must
// travel to meet. It touches packages aiming, problem and bound.
//
// A green block steps to a weighted mean of all positions, so none ever leaves their
// first range [L, U]. A step keeps the share P_ii of the block's own position, so it
// shrinks the block's distance from L, or from U, by at most that factor. This
// says how many steps each block needs to reach any meeting point, and the bound is the
// least total over all such points. It leaves out the decades after the blocks have met.
package travel

import (
	"cmp"
	"math"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/mdp/internal/bound"
)

// rounding bounds the relative error of every number of the frame, and of positions
// from cash of one sign. They are computed without subtraction, in some n³ operations,
// which for 64 blocks lose under 1e-10.
const rounding = 1e-8

// Bound is the bound of one model and eps.
type Bound struct {
	frame *aiming.Frame
	// units and rates hold, by rank, the cost of a step and a little more than −ln P_ii.
	units []int64
	rates []float64
	// reach is how far from the dearest block any other can stand when the run ends.
	reach float64
}

// New returns the bound, in the given units.
func New(frame *aiming.Frame, eps float64, units bound.Units) *Bound {
	b := &Bound{frame: frame, reach: frame.Reach(eps) * (1 + rounding)}
	for rank, block := range frame.Blocks {
		b.units = append(b.units, units.Of(blockmodel.Green(block)))
		b.rates = append(b.rates, -math.Log1p(-min(frame.Leave[rank]*(1+rounding), 1)))
	}
	return b
}

// At takes some milliseconds, which is too long for a search.
func (b *Bound) At(cash []float64, _ float64) int64 {
	// Halving the stretch with the least bound so often brings that within 0.1% of its limit.
	const halvings = 400
	s := b.newStart(cash)
	stretches := []stretch{s.stretch(s.low, s.high)}
	byUnits := func(a, b stretch) int { return cmp.Compare(a.units, b.units) }
	for range halvings {
		least := stretches[0]
		middle := (least.from + least.to) / 2
		stretches[0] = s.stretch(least.from, middle)
		stretches = append(stretches, s.stretch(middle, least.to))
		slices.SortFunc(stretches, byUnits)
	}
	return stretches[0].units
}

// start holds the first positions, each known to within doubt, and a range that holds them all.
type start struct {
	*Bound
	positions        []float64
	doubt, low, high float64
}

func (b *Bound) newStart(cash []float64) start {
	sizes := make([]float64, len(cash))
	for block, amount := range cash {
		sizes[block] = math.Abs(amount)
	}
	s := start{Bound: b, positions: b.frame.Positions(cash), doubt: rounding * slices.Max(b.frame.Positions(sizes))}
	s.low, s.high = slices.Min(s.positions)-s.doubt, slices.Max(s.positions)+s.doubt
	return s
}

// stretch is a range of positions, with a bound on the runs that leave the dearest block within it.
type stretch struct {
	from, to float64
	units    int64
}

func (s start) stretch(from, to float64) stretch {
	units := 0.0
	for rank, position := range s.positions {
		// The doubt also covers the rounding of these differences, and of the logarithm.
		fall := (position - s.doubt - s.low) / (to + s.reach + s.doubt - s.low)
		rise := (s.high - position - s.doubt) / (s.high - from + s.reach + s.doubt)
		if factor := max(fall, rise); factor > 1 {
			steps := max(1, math.Ceil(math.Log(factor)/s.rates[rank]))
			units += float64(steps * float64(s.units[rank]))
		}
	}
	// Whole numbers add up exactly below this, and no schedule known costs as much.
	const most = 1 << 52
	return stretch{from, to, int64(min(units, most))}
}
