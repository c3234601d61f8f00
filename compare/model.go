package compare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greenlight/greenlight/analysis"
	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/schedulers"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/rlgl"
)

const (
	optimal   = "optimal"
	bestFound = "best-found"
	table     = "table"
)

// ModelMethods returns the methods of [Model]: the best block schedule, the bare
// policy table of three blocks, the block rules, and the heuristics on nodes.
func ModelMethods() []string {
	return slices.Concat([]string{optimal, table}, blockmodel.RuleNames(), []string{"rr", "rand", "greedy", "maxc", "pc", "theta"})
}

// Model compares methods on m, each until the cash is at most eps. It seeks the
// best block schedule unless s.Methods has neither "optimal" nor "table".
func Model(ctx context.Context, m *blockmodel.Model, eps float64, s Settings) (*Result, error) {
	return (&modelBench{model: m, eps: eps}).compare(ctx, s)
}

// Solved is [Model] for a solution that is already at hand.
func Solved(ctx context.Context, solution *mdp.Solution, s Settings) (*Result, error) {
	if solution == nil {
		return nil, errors.New("no solution given")
	}
	return (&modelBench{model: solution.Model, eps: solution.Eps, solution: solution}).compare(ctx, s)
}

// modelBench is what the runs on one model share.
type modelBench struct {
	model    *blockmodel.Model
	eps      float64
	facts    *analysis.ModelReport
	nodes    float64
	solution *mdp.Solution // made when first needed
	chain    *chain.Chain  // likewise
}

func (b *modelBench) compare(ctx context.Context, s Settings) (result *Result, err error) {
	if err := errors.Join(blockmodel.CheckEps(b.eps), s.check()); err != nil {
		return nil, err
	}
	b.facts, err = analysis.Model(ctx, b.model)
	if err != nil {
		return nil, err
	}
	for _, size := range b.facts.Sizes {
		b.nodes += float64(size)
	}
	result = &Result{Subject: b.model.String(), PassCost: b.facts.PowerCost, Eps: b.eps}
	entries, err := b.entries(result, s)
	if err != nil {
		return nil, err
	}
	if err := result.runAll(ctx, entries, s); err != nil {
		return nil, err
	}
	if b.solution != nil {
		result.setOptimum(b.solution)
	}
	return result, nil
}

func (b *modelBench) entries(result *Result, s Settings) (entries []entry, err error) {
	names := s.Methods
	if len(names) == 0 {
		names = ModelMethods()
	}
	for _, name := range names {
		method, number, err := splitName(name)
		if err != nil {
			return nil, err
		}
		obstacle := b.obstacle(method, s)
		switch {
		case obstacle != "" && len(s.Methods) > 0:
			return nil, &MethodError{name, obstacle}
		case obstacle != "":
			result.leaveOut(name, obstacle)
		case method == optimal || method == table:
			entries = append(entries, b.solvedEntry(name, s))
		case slices.Contains(blockmodel.RuleNames(), method):
			entries = append(entries, b.ruleEntry(name, func(seed uint64) (blockmodel.Rule, error) { return b.model.Rule(name, seed) }))
		default:
			entries = append(entries, b.nodeEntry(name, method, number, func(seed uint64) (rlgl.Scheduler, error) {
				return schedulers.New(method, schedulers.Settings{Seed: seed, ThetaR: number})
			}))
		}
	}
	for _, own := range s.Own {
		entries = append(entries, b.ownEntry(own))
	}
	return entries, nil
}

// obstacle says why the method cannot run on the model, or returns "".
func (b *modelBench) obstacle(method string, s Settings) string {
	const greedyNodes = 5000
	switch {
	case !slices.Contains(ModelMethods(), method):
		return "the methods on a model are " + strings.Join(ModelMethods(), ", ")
	case method == table && b.model.Blocks() != 3:
		return "only three blocks have a policy table"
	case method == table && ((b.solution == nil && s.Search.NoTable) || (b.solution != nil && b.solution.Table == nil)):
		return "the model is solved without a table"
	case method == "greedy" && b.nodes > greedyNodes:
		return fmt.Sprintf("it looks at every node at every step, and takes at most %d", greedyNodes)
	}
	return ""
}

func (b *modelBench) solvedEntry(name string, s Settings) entry {
	return entry{name: name, run: func(ctx context.Context, _ uint64, _ int) (method Method, err error) {
		if b.solution == nil {
			s.Search.Progress = s.Progress
			b.solution, err = mdp.Solve(ctx, b.model, b.eps, s.Search)
			if err != nil {
				return Method{}, err
			}
		}
		if name == table {
			return b.followRule(ctx, b.solution.Table.Rule(b.eps))
		}
		method = b.measure(b.solution.Best)
		if !b.solution.Optimal() {
			method.Name = bestFound
		}
		return method, nil
	}}
}

func (r *Result) setOptimum(solution *mdp.Solution) {
	r.Optimum = &Optimum{Cost: solution.Best.Cost, LowerBound: solution.LowerBound, Proved: solution.Optimal()}
	for k, method := range r.Methods {
		if method.Converged && r.Optimum.Cost > 0 {
			r.Methods[k].Ratio = method.Cost / r.Optimum.Cost
		}
	}
}

// point describes a moment of a run; distance measures its error, where there is one.
func (b *modelBench) point(steps int, cost, cash float64, distance func() float64) Point {
	point := Point{Cost: cost, Passes: cost / b.facts.PowerCost, Steps: &steps, Cash: &cash}
	if b.model.Spec().Cash == nil {
		point.Error = finite(distance())
	}
	return point
}

// finite returns nil for the error of a history that sums to zero.
func finite(distance float64) *float64 {
	if math.IsNaN(distance) || math.IsInf(distance, 0) {
		return nil
	}
	return &distance
}
