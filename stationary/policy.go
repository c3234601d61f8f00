package stationary

import (
	"context"
	"math"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/steerable"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/steer"
)

// Steering says how the method Policy went. With several closed classes it is
// about the first, except that the work of the fits is added up.
type Steering struct {
	// Fit is the finding of the blocks, whose work Result.Passes leaves out. It is zero for PageRank.
	Fit steer.Report `json:"fit"`
	// Handover is nil if the policy steered to the end.
	Handover *steer.Handover `json:"handover"`
}

// runPolicy fits a block model to an irreducible chain, and lets its policy steer. PageRank is left to Theta.
func runPolicy(ctx context.Context, c *chain.Chain, s Settings) (rlgl.Result, *Steering, error) {
	// The residual is the cash over the history, which on the way falls to about half at worst.
	const historyKept = 0.5
	if err := steerable.Check(c); err != nil {
		reason := err.Error()
		s.Method, s.Workers = Theta, 1
		run, err := runNamed(ctx, c, s)
		return run, &Steering{Handover: &steer.Handover{Reason: reason}}, err
	}
	fitted, err := steer.Fit(ctx, c, steer.Settings{Progress: s.Progress})
	if err != nil {
		return rlgl.Result{}, nil, err
	}
	scheduler, err := fitted.Scheduler(max(historyKept*s.Tol, math.SmallestNonzeroFloat32))
	if err != nil {
		return rlgl.Result{}, nil, err
	}
	run, err := runScheduler(ctx, c, scheduler, s)
	return run, &Steering{fitted.Report, scheduler.Handover()}, err
}

// add takes in another class, which has the given share of the edges.
func (s *Steering) add(other *Steering, share float64) *Steering {
	if other == nil {
		return s
	}
	other.Fit.Passes *= share
	if s == nil {
		return other
	}
	s.Fit.Passes += other.Fit.Passes
	s.Fit.Seconds += other.Fit.Seconds
	return s
}
