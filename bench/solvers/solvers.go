package main

import (
	"context"
	"runtime"
	"time"

	"github.com/greenlight/greenlight/stationary"
)

// timing is one run, from a graph in the solver's own form to the answer. x is nil if time ran out.
type timing struct {
	seconds, passes float64
	x               []float64
}

func (t *timing) keepBest(other timing) {
	if t.x == nil || other.seconds < t.seconds {
		*t = other
	}
}

type solver struct {
	name         string
	time         func(problem, options) (timing, error)
	needsRestart bool
}

var solvers = []solver{
	{name: "auto", time: ours(stationary.Settings{})},
	{name: "prpack", time: inPython("prpack"), needsRestart: true},
	{name: "scipy-lu", time: inPython("lu")},
	{name: "scipy-gmres", time: inPython("gmres")},
	{name: "gonum", time: inGonum, needsRestart: true},
	{name: "power", time: ours(stationary.Settings{Method: stationary.Power})},
	{name: "theta", time: ours(stationary.Settings{Method: stationary.Theta, Workers: 1})},
	{name: "theta-2-workers", time: ours(stationary.Settings{Method: stationary.Theta, Workers: 2})},
	{name: "gmres-5", time: ours(stationary.Settings{Method: stationary.GMRES, GMRESRestart: 5})},
	{name: "gmres-10", time: ours(stationary.Settings{Method: stationary.GMRES, GMRESRestart: 10})},
	{name: "gmres-20", time: ours(stationary.Settings{Method: stationary.GMRES, GMRESRestart: 20})},
}

// ours times what the commands report as solve_seconds.
func ours(s stationary.Settings) func(problem, options) (timing, error) {
	s.Tol, s.SkipEstimate = tol, true
	return func(p problem, o options) (best timing, err error) {
		if s.Method == "" {
			s.Workers = o.workers
		}
		ctx, cancel := context.WithTimeout(context.Background(), o.limit)
		defer cancel()
		for range o.runs {
			runtime.GC()
			began := time.Now()
			c, err := p.chain()
			if err != nil {
				return best, err
			}
			result, err := stationary.Solve(ctx, c, s)
			if ctx.Err() != nil {
				break
			} else if err != nil {
				return best, err
			}
			best.keepBest(timing{time.Since(began).Seconds(), result.Passes, result.Distribution})
		}
		return best, nil
	}
}
