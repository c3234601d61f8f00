package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/policy"
)

// ratios holds costs over those of a lookahead from the same starts.
type ratios []float64

func (r ratios) String() string {
	if len(r) == 0 {
		return ""
	}
	slices.Sort(r)
	return fmt.Sprintf("%.3f; %.3f", r[len(r)/2], r[len(r)-1])
}

func (r *ratios) add(run blockmodel.Run, planned float64) {
	if !run.Converged {
		run.Cost = math.Inf(1)
	}
	*r = append(*r, run.Cost/planned)
}

// fromRandomStarts draws cash of norm 0.2, in a direction that is uniform among those that sum to zero.
func fromRandomStarts(s *mdp.Solution, starts int) (byTable, byPolicy ratios, err error) {
	const norm = 0.2
	random := rand.New(rand.NewPCG(3, 4))
	rollout, err := mdp.NewPolicy(s.Model, s.Eps)
	if err != nil {
		return nil, nil, err
	}
	for range starts {
		cash := make([]float64, s.Model.Blocks())
		for block := range cash {
			cash[block] = random.NormFloat64()
		}
		floats.AddConst(-stat.Mean(cash, nil), cash)
		floats.Scale(norm/blockmodel.Norm(cash), cash)
		model, err := s.Model.WithCash(cash)
		if err != nil {
			return nil, nil, err
		}
		plan, err := s.Plan(context.Background(), cash, s.Eps, policy.DefaultLookahead)
		if err != nil {
			return nil, nil, err
		}
		byPolicy.add(model.Trial(rollout.Rule(), s.Eps), model.Cost(plan...))
		if s.Table != nil {
			byTable.add(model.Trial(s.Table.Rule(s.Eps), s.Eps), model.Cost(plan...))
		}
	}
	return byTable, byPolicy, nil
}
