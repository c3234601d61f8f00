package continuous

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
)

// Central differences are the reference.
func TestTheGradientOfTheLagrangian(t *testing.T) {
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{900, 3000, 200, 1500, 400}, P: 0.03, Q: 2e-4})
	frame, random := aiming.NewFrame(model), rand.New(rand.NewPCG(1, 2))
	from := task{Policy: aiming.Policy{Frame: frame, Eps: 1e-10}, start: frame.Positions(model.Start()), scale: 5e7}
	for lever := 1; lever < model.Blocks(); lever++ {
		r := from.newRelaxation(lever, from.randomEfforts(random))
		for i := range r.multipliers {
			r.multipliers[i] = random.NormFloat64()
		}
		at, got, scratch := r.efforts, make([]float64, len(r.efforts)), make([]float64, len(r.efforts))
		r.lagrangian(got)
		want := fd.Gradient(nil, func(efforts []float64) float64 {
			r.efforts = efforts
			return r.lagrangian(scratch)
		}, at, &fd.Settings{Formula: fd.Central, Step: 1e-6})
		if !floats.EqualApprox(got, want, 1e-6) {
			t.Errorf("a lever of %d: got %v, want %v", lever, got, want)
		}
	}
}
