package search

import (
	"context"
	"fmt"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// StartFromRules offers the best of the block rules, and returns power iteration's run.
func (s *State) StartFromRules(ctx context.Context) (power blockmodel.Run, err error) {
	// A rule's step takes up to a product for each pair of blocks, and this many take about a second.
	const workPerRule = 100_000_000
	power = s.Model.PowerIteration(s.Eps)
	winner := s.Best
	if problem.Better(power, winner) {
		winner = power
	}
	for _, name := range blockmodel.RuleNames() {
		rule, err := s.Model.Rule(name, s.Seed)
		if err != nil {
			return power, err
		}
		if name == "power" {
			continue
		}
		if winner.Converged {
			rule = limited(rule, workPerRule/(s.Blocks*s.Blocks))
		}
		if run := s.Trial(ctx, s.Paced(rule), winner); problem.Better(run, winner) {
			winner = run
		}
	}
	if err := ctx.Err(); err != nil {
		return power, err
	}
	s.Offer(winner)
	if !s.Best.Converged {
		return power, fmt.Errorf("the model mixes too slowly: no block rule reaches eps %v within the limit of %d steps; raise eps or the links between blocks", s.Eps, blockmodel.StepLimit)
	}
	return power, nil
}

// limited stops the rule after so many steps.
func limited(rule blockmodel.Rule, steps int) blockmodel.Rule {
	return func(cash []float64) blockmodel.Action {
		if steps == 0 {
			return 0
		}
		steps--
		return rule(cash)
	}
}
