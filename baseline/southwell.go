package baseline

import (
	"context"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/rlgl"
)

// GaussSouthwell solves PageRank with a damping below 1 by pushing positive
// residuals, at the nodes that the scheduler picks. The classic method picks the
// largest, as heuristics.MaxCash does. It always starts from the restart vector.
func GaussSouthwell(ctx context.Context, c *chain.Chain, scheduler rlgl.Scheduler, s rlgl.Settings) (rlgl.Result, error) {
	state, err := rlgl.NewSouthwellState(c)
	if err != nil {
		return rlgl.Result{}, err
	}
	return rlgl.Run(ctx, state, scheduler, s)
}
