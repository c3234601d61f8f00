package bound

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// A whole bound is seldom tight to the last bit, so each margin for rounding is
// also tested where it is applied, against rational arithmetic.

func TestUnitsNeverOvercharge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problem.New(testmodel.DrawAwkward(t, 3), 1e-6)
		u := NewUnits(p, rapid.Float64Range(10, 1e9).Draw(t, "ceiling"))
		for block, cost := range p.Exact.Costs {
			if charged := new(big.Rat).Mul(u.unit, big.NewRat(u.blocks[block], 1)); charged.Cmp(cost) > 0 {
				t.Fatalf("block %d costs %v and is charged %v", block, cost, charged)
			}
		}
		// A bound of exactly so many units, as a float, or of a little more where no schedule need be whole.
		units := rapid.Int64Range(0, 1e6).Draw(t, "units")
		cost := u.Cost(units)
		if !u.whole {
			cost += u.Cost(1) / 2
		}
		if got := u.AtLeast(cost); got > units {
			t.Fatalf("a cost of %v takes %d units, want at most %d", cost, got, units)
		}
	})
}
