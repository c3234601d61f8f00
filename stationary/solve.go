package stationary

import (
	"context"
	"errors"
	"math"

	"github.com/greenlight/greenlight/baseline"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/stationary/internal/solver"
	"github.com/greenlight/greenlight/stationary/internal/walk"
)

// largestError is the L1 distance between two distributions with nothing in common.
const largestError = 2

// Solve returns the long-run distribution of c. A run that does not converge is
// not an error: it returns its best answer, with a Status and a Problem. Several
// closed classes without s.Start are a [*ClassesError].
func Solve(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	if c == nil {
		return Result{}, errors.New("there is no chain to solve")
	}
	s, err := s.checked(c)
	if err != nil {
		return Result{}, err
	}
	solve := solveByClass
	if c.Restart() > 0 {
		solve = solvePageRank
	}
	found, err := solve(ctx, c, s)
	if err != nil {
		return Result{}, err
	}
	found.chooseError(c, s)
	found.explain(c, s)
	return found.Result, nil
}

// chooseError reports the bound, unless that says far less than the estimate.
func (o *outcome) chooseError(c *chain.Chain, s Settings) {
	const muchLarger = 10
	tidy := func(distance float64) float64 {
		return min(max(distance, o.Residual/2, chain.ResidualRounding), largestError)
	}
	bound, estimate := o.accuracy.Bound, o.accuracy.Estimate
	if c.Restart() > 0 {
		o.Error, o.ErrorIsBound = tidy(bound), true
		return
	}
	o.ErrorIsBound = bound <= max(walk.UsefulBound(s.Tol), muchLarger*estimate) && bound < largestError
	o.Estimate = tidy(min(estimate, bound))
	o.Error = o.Estimate
	if o.ErrorIsBound {
		o.Error = tidy(bound)
	}
}

// solvePageRank needs no classes: every node reaches the restart, so there is one.
func solvePageRank(ctx context.Context, c *chain.Chain, s Settings) (outcome, error) {
	found, err := solveOneClass(ctx, c, s)
	if err != nil {
		return outcome{}, err
	}
	// P shrinks the difference of two distributions by the damping at least.
	excess := math.Abs(compensated.Total(found.Distribution) - 1)
	found.accuracy.Bound = (found.Residual+chain.ResidualRounding)/c.Restart() + excess
	found.noteRareStates(reachableZeros(c, found.Distribution))
	return found, nil
}

// solveOneClass solves PageRank, leaving the error to the caller, or an
// irreducible chain.
func solveOneClass(ctx context.Context, c *chain.Chain, s Settings) (outcome, error) {
	switch s.Method {
	case Auto:
		return solveAuto(ctx, c, s)
	case GTH:
		return solveGTH(ctx, c, s)
	}
	var run rlgl.Result
	var steering *Steering
	var err error
	if s.Method == Policy {
		run, steering, err = runPolicy(ctx, c, s)
	} else {
		run, err = runNamed(ctx, c, s)
	}
	if err != nil {
		return outcome{}, err
	}
	found := outcome{accuracy: solver.Unknown, Result: Result{
		Distribution: run.Distribution, Method: s.Method, Status: run.Status, Residual: run.Residual, Passes: run.Passes, Steering: steering,
	}}
	if steering != nil && steering.Handover != nil {
		found.Notes = []string{steering.Handover.String()}
	}
	if run.Recovery != "" {
		found.Notes, found.Recovered = append(found.Notes, run.Recovery), true
	}
	if c.Restart() == 0 && !s.SkipEstimate {
		found.accuracy, err = judge(ctx, c, found.Distribution, s)
	}
	return found, err
}

func solveGTH(ctx context.Context, c *chain.Chain, s Settings) (outcome, error) {
	x, err := baseline.GTH(ctx, c)
	if err != nil {
		return outcome{}, err
	}
	found := outcome{accuracy: solver.Unknown, relative: true, Result: Result{
		Distribution: x, Method: GTH, Status: rlgl.Converged, Residual: c.Residual(x), Passes: 1,
	}}
	if found.Residual > s.Tol {
		found.Status = rlgl.RoundingLimit
	}
	if s.Trace != nil {
		s.Trace(found.Passes, x)
	}
	if c.Restart() == 0 && (s.Method == Auto || !s.SkipEstimate) {
		found.accuracy, err = judge(ctx, c, x, s)
	}
	// A probability is a ratio of sums of products of n transition probabilities,
	// each of which was rounded.
	found.accuracy.Estimate = min(float64(2*c.Nodes())*0x1p-53, found.accuracy.Bound)
	return found, err
}
