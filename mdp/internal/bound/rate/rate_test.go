package rate

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/internal/testkit/rational"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

func TestTheLargestDropIsRoundedUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problem.New(testmodel.DrawAwkward(t, 3), 1e-6)
		action := blockmodel.Action(rapid.IntRange(1, 7).Draw(t, "action"))
		drop := largestDrop(p, action)
		if math.IsInf(drop, 1) {
			return
		}
		matrix := exact.Identity(3)
		for block := range matrix {
			if action.Has(block) {
				matrix[block] = p.Exact.Transition[block]
			}
		}
		inverse := exact.Inverse(matrix)
		for a := range 3 {
			growth := new(big.Rat)
			for b, entry := range inverse[a] {
				difference := new(big.Rat).Sub(entry, inverse[(a+1)%3][b])
				growth.Add(growth, difference.Abs(difference))
			}
			if truth := rational.Log10(growth.Quo(growth, big.NewRat(2, 1))); rational.Of(drop).Cmp(truth) < 0 {
				t.Fatalf("%v drops at most %v, but can drop %v", action, drop, truth.FloatString(20))
			}
		}
	})
}
