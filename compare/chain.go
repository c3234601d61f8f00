package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/steerable"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/stationary"
)

// Chain compares solvers on c, which must have one closed class. The methods are
// those of [stationary.Methods].
func Chain(ctx context.Context, c *chain.Chain, s Settings) (*Result, error) {
	if c == nil {
		return nil, errors.New("no chain given")
	}
	if err := errors.Join(s.check(), rlgl.Settings{Tol: s.Tol}.Validate()); err != nil {
		return nil, err
	}
	result := &Result{Subject: describe(c), PassCost: c.TotalCost(), Tol: cmp.Or(s.Tol, rlgl.DefaultTol)}
	bench := &chainBench{chain: c, passCost: result.PassCost}
	entries, err := bench.entries(result, s)
	if err != nil {
		return nil, err
	}
	result.Reference, err = bench.solveReference(ctx, s)
	if err != nil {
		return nil, err
	}
	result.Notes = bench.reference.Notes
	if err := result.runAll(ctx, entries, s); err != nil {
		return nil, err
	}
	return result, nil
}

func describe(c *chain.Chain) string {
	kind := "walk"
	if c.Restart() > 0 {
		kind = fmt.Sprintf("PageRank %.6g", 1-c.Restart())
	}
	return fmt.Sprintf("%s on %d nodes, %d edges", kind, c.Nodes(), c.Graph().Edges())
}

// chainBench is what the runs on one chain share.
type chainBench struct {
	chain     *chain.Chain
	passCost  float64
	reference stationary.Result
}

// paperMethods returns those of the paper's experiments that apply to c.
func paperMethods(c *chain.Chain) []string {
	names := []string{"power", "gauss-seidel", "gmres", "rr", "rand", "greedy", "maxc", "pc", "theta", "theta:2"}
	if c.Restart() > 0 {
		names = append(names, "gso", "gso-rr", "gso-theta")
	}
	return names
}

func (b *chainBench) entries(result *Result, s Settings) (entries []entry, err error) {
	const worthIterating = 1000 // nodes; below, auto may eliminate, which has no passes
	names := s.Methods
	if len(names) == 0 {
		names = paperMethods(b.chain)
		if b.chain.Nodes() > worthIterating {
			names = append(names, string(stationary.Auto))
		}
		if steerable.Check(b.chain) == nil && b.chain.Nodes() > worthIterating && !slices.ContainsFunc(s.Own, Own.isNamedPolicy) {
			names = append(names, string(stationary.Policy))
		}
		if s.Cycle != nil {
			names = append(names, string(stationary.Cycle))
		}
	}
	for _, name := range names {
		method, number, err := splitName(name)
		if err != nil {
			return nil, err
		}
		switch err := stationary.Method(method).Check(b.chain); {
		case err != nil && len(s.Methods) > 0:
			return nil, &MethodError{name, err.Error()}
		case err != nil:
			result.leaveOut(name, err.Error())
		case stationary.Method(method) == stationary.Cycle && s.Cycle == nil:
			return nil, &MethodError{name, "no cycle is given"}
		default:
			entries = append(entries, b.entry(name, stationary.Method(method), number, s))
		}
	}
	for _, own := range s.Own {
		if own.Rule != nil {
			return nil, &MethodError{own.Name, "a block rule needs a model"}
		}
		entries = append(entries, b.ownEntry(own, s))
	}
	return entries, nil
}

func (b *chainBench) entry(name string, method stationary.Method, number float64, s Settings) entry {
	essentials := []string{"power", "theta", "auto", "cycle", "policy"}
	solver := stationary.Settings{Method: method, Tol: s.Tol, Workers: 1, Cycle: s.Cycle, SkipEstimate: true, ThetaR: number, GMRESRestart: int(number)}
	return entry{
		name: name, random: method == stationary.Random || method == stationary.Proportional,
		work:      nodeWork(string(method), number, float64(b.chain.Nodes()), float64(b.chain.Graph().Edges())),
		essential: slices.Contains(essentials, name),
		run: func(ctx context.Context, seed uint64, maxPasses int) (Method, error) {
			solver.Seed, solver.MaxPasses = seed, maxPasses
			return b.run(func(trace func(float64, []float64)) (stationary.Result, error) {
				solver.Trace = trace
				return stationary.Solve(ctx, b.chain, solver)
			})
		},
	}
}

// solveReference aims far below the methods' residual, and may work longer than they do.
func (b *chainBench) solveReference(ctx context.Context, s Settings) (*Reference, error) {
	const margin, tightest, loosest, leastPasses = 1e-6, 1e-15, 1e-11, 1000
	affordable := 6 * allowance / nodeWork("auto", 0, float64(b.chain.Nodes()), float64(b.chain.Graph().Edges()))
	solver := stationary.Settings{
		Tol:       min(max(margin*s.Tol, tightest), loosest),
		MaxPasses: max(int(min(affordable, rlgl.DefaultMaxPasses)), leastPasses, s.MaxPasses),
	}
	if s.Progress != nil {
		solver.Progress = func(_ string, fraction float64) { s.Progress("reference", fraction) }
	}
	answer, err := stationary.Solve(ctx, b.chain, solver)
	if err != nil {
		return nil, err
	}
	b.reference = answer
	return &Reference{string(answer.Method), answer.Residual, answer.Error, answer.ErrorIsBound}, nil
}

func (b *chainBench) run(solve func(trace func(passes float64, estimate []float64)) (stationary.Result, error)) (Method, error) {
	var points curve
	began := time.Now()
	measure := func(passes float64, estimate []float64) Point {
		elapsed := time.Since(began)
		point := Point{Cost: passes * b.passCost, Passes: passes, Seconds: new(elapsed.Seconds()), Error: finite(floats.Distance(estimate, b.reference.Distribution, 1))}
		began = time.Now().Add(-elapsed) // the clock stands still while the error is measured
		return point
	}
	answer, err := solve(func(passes float64, estimate []float64) {
		points.Offer(func() Point { return measure(passes, estimate) })
	})
	if err != nil {
		return Method{}, err
	}
	method := points.end(measure(answer.Passes, answer.Distribution), answer.Status)
	method.Residual = &answer.Residual
	method.Notes = slices.DeleteFunc(answer.Notes, func(note string) bool { return slices.Contains(b.reference.Notes, note) })
	if answer.Recovered {
		method.Status, method.Converged = Modified, false
	}
	if answer.Steering != nil && answer.Steering.Fit.Blocks > 0 {
		method.Fit = &answer.Steering.Fit
		method.Notes = append(method.Notes, fmt.Sprintf("finding the blocks took %.0f passes, which are not counted, and %.4f of the seconds", method.Fit.Passes, method.Fit.Seconds))
	}
	if how := withoutPasses(answer); how != "" {
		method.Cost, method.Passes, method.Curve = 0, 0, nil
		method.Notes = append(method.Notes, how)
	}
	return method, nil
}

// withoutPasses says how an answer was found without iterating, or returns "".
func withoutPasses(answer stationary.Result) string {
	switch {
	case answer.Method == stationary.GTH:
		return "solved by elimination, whose work is not counted in passes"
	case answer.Method == stationary.Auto && answer.Passes == 0 && answer.Converged():
		return "solved in closed form: where each node has as much weight in as out, as in an undirected graph, its probability is in proportion to that weight"
	}
	return ""
}
