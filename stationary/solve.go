package stationary

import (
	"context"
	"errors"
	"math"

	"github.com/greenlight/greenlight/baseline"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
	"github.com/greenlight/greenlight/rlgl"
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
	result, err := solve(ctx, c, s)
	if err != nil {
		return Result{}, err
	}
	result.Error = min(max(result.Error, result.Residual/2, chain.ResidualRounding), largestError)
	result.explain(c, s)
	return result, nil
}

// solvePageRank needs no classes: every node reaches the restart, so there is one.
func solvePageRank(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	result, err := solveOneClass(ctx, c, s)
	if err != nil {
		return Result{}, err
	}
	// P shrinks the difference of two distributions by the damping at least.
	excess := math.Abs(compensated.Total(result.Distribution) - 1)
	result.Error, result.ErrorIsBound = (result.Residual+chain.ResidualRounding)/c.Restart()+excess, true
	return result, nil
}

// solveOneClass solves PageRank, leaving the error to the caller, or an
// irreducible chain.
func solveOneClass(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	switch s.Method {
	case Auto:
		return solveAuto(ctx, c, s)
	case GTH:
		return solveGTH(ctx, c, s)
	}
	run, err := runNamed(ctx, c, s)
	if err != nil {
		return Result{}, err
	}
	result := resultOf(run, s.Method)
	if c.Restart() == 0 && !s.SkipEstimate {
		result.Error, err = estimateError(ctx, c, result.Distribution, s)
	}
	return result, err
}

func resultOf(run rlgl.Result, method Method) Result {
	result := Result{
		Distribution: run.Distribution, Method: method, Status: run.Status,
		Residual: run.Residual, Error: largestError, Passes: run.Passes,
	}
	if run.Recovery != "" {
		result.Notes, result.Recovered = []string{run.Recovery}, true
	}
	return result
}

func solveGTH(ctx context.Context, c *chain.Chain, s Settings) (Result, error) {
	x, err := baseline.GTH(ctx, c)
	if err != nil {
		return Result{}, err
	}
	// A probability is a ratio of sums of products of n transition probabilities,
	// each of which was rounded.
	rounding := float64(2*c.Nodes()) * 0x1p-53
	result := Result{Distribution: x, Method: GTH, Status: rlgl.Converged, Residual: c.Residual(x), Error: rounding, Passes: 1}
	if result.Residual > s.Tol {
		result.Status = rlgl.RoundingLimit
	}
	if s.Trace != nil {
		s.Trace(result.Passes, x)
	}
	return result, nil
}
