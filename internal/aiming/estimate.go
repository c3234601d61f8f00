package aiming

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
)

// Pace is what a rule needs to shrink the cash by a factor of e once its dear blocks
// have met, their corrections included. Both numbers are infinite for a lever that is too slow.
type Pace struct{ Cost, Steps float64 }

type paceKey struct {
	lever           Ranks
	dearestIsLowest bool
}

// Pace measures that of a lever by simulation, once for each case. The lowest dear block needs no
// corrections, so it matters whether the dearest is that one.
func (f *Frame) Pace(lever Ranks, dearestIsLowest bool) Pace {
	key := paceKey{lever, dearestIsLowest}
	if known, ok := f.paces.Load(key); ok {
		return known.(Pace)
	}
	// The first factors of e pass while the lever takes its shape.
	const settling, measured = 3, 12
	positions := make([]float64, len(f.Blocks))
	for i := range positions {
		// Any misses will do that are unequal, and well under a step.
		positions[i] = 0.01 * f.Flow[0] / floats.Sum(f.Flow) * slices.Min(f.Leave) * math.Sqrt(float64(i))
		if dearestIsLowest {
			positions[i] = -positions[i]
		}
		if lever.Has(i) {
			positions[i] = -1 - float64(i)/float64(len(positions))
		}
	}
	r := f.NewRun(blockmodel.Norm(f.Cash(positions)) * math.Exp(-settling-measured))
	r.open(positions, Plan{Rule: Rule{Lever: lever, Level: NoLevel, Stride: roughStride}})
	pace := Pace{math.Inf(1), math.Inf(1)}
	r.fallTo(r.eps*math.Exp(measured), math.Inf(1))
	cost, steps := r.cost, r.steps
	if r.fallTo(r.eps, math.Inf(1)) {
		pace = Pace{(r.cost - cost) / measured, float64(r.steps-steps) / measured}
	}
	f.paces.Store(key, pace)
	return pace
}

// FirstFactors is how many factors of e dear moves may take off the cash. Each block of a lever pays its weight for all the others.
const FirstFactors = 6

// Estimate is a quick Simulate. Once the dear blocks have kept together for a
// decade, it takes the cost of the rest from the lever's pace.
func (r *Run) Estimate(positions []float64, plan Plan, ceiling float64) float64 {
	const decade = 10
	r.open(positions, plan)
	owed := 0.0
	for _, i := range r.lever {
		owed += float64(r.Weight[i] * max(0, math.Log(r.norm/r.eps)-FirstFactors))
	}
	for r.apart = r.norm; r.norm > max(r.eps, r.apart/decade); {
		if r.cost+owed > ceiling || r.steps > blockmodel.StepLimit {
			return math.Inf(1)
		}
		r.take(r.next())
	}
	if r.norm <= r.eps {
		return r.cost
	}
	pace, factors := r.Pace(plan.Rule.Lever, r.dearestIsLowest()), math.Log(r.norm/r.eps)
	if float64(r.steps)+float64(pace.Steps*factors) > blockmodel.StepLimit {
		return math.Inf(1)
	}
	return r.cost + float64(pace.Cost*factors)
}

func (r *Run) dearestIsLowest() bool {
	return !slices.ContainsFunc(r.dear, func(i int) bool { return r.positions[i] < r.positions[r.dear[len(r.dear)-1]] })
}
