package search

import (
	"context"
	"fmt"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// StartFromRules takes the best of the block rules, and returns power iteration's run.
func (s *State) StartFromRules(ctx context.Context) (power blockmodel.Run, err error) {
	power = s.Model.PowerIteration(s.Eps)
	winner := power
	for _, name := range blockmodel.RuleNames() {
		rule, err := s.Model.Rule(name, s.Seed)
		if err != nil {
			return power, err
		}
		if name == "power" {
			continue
		}
		if run := s.Trial(ctx, rule, winner); problem.Better(run, winner) {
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
