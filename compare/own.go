package compare

import (
	"context"
	"errors"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/stationary"
)

// Own is a method of the caller's. It has either a Scheduler or a Rule, which is
// called for a fresh one at the start of each run.
type Own struct {
	// Name labels it in results and plots, and must not be that of a built-in method.
	Name string
	// Scheduler gives green lights to nodes, of a chain or of a model. A model's
	// nodes are numbered from 0, block by block.
	Scheduler func(seed uint64) rlgl.Scheduler
	// Rule gives green lights to the blocks of a model, which count from 0.
	Rule func(seed uint64) blockmodel.Rule
	// Random has it run with several seeds, like the built-in random methods.
	Random bool
}

func checkOwn(methods []Own, builtIn []string) error {
	taken := slices.Concat(builtIn, ModelMethods(), []string{bestFound})
	for _, own := range methods {
		switch {
		case own.Name == "":
			return &MethodError{own.Name, "a method in Settings.Own needs a name"}
		case slices.Contains(taken, own.Name) || (slices.Contains(stationary.Methods(), stationary.Method(own.Name)) && !own.isNamedPolicy()):
			return &MethodError{own.Name, "another method has that name; one in Settings.Own runs without being listed in Settings.Methods"}
		case (own.Scheduler == nil) == (own.Rule == nil):
			return &MethodError{own.Name, "it needs either a Scheduler or a Rule"}
		}
		taken = append(taken, own.Name)
	}
	return nil
}

func (own Own) newScheduler(seed uint64) (rlgl.Scheduler, error) {
	if scheduler := own.Scheduler(seed); scheduler != nil {
		return scheduler, nil
	}
	return nil, errors.New("its Scheduler returned nil")
}

func (own Own) newRule(seed uint64) (blockmodel.Rule, error) {
	if rule := own.Rule(seed); rule != nil {
		return rule, nil
	}
	return nil, errors.New("its Rule returned nil")
}

// workLike is the built-in method whose time a caller's scheduler is taken to need.
const workLike = "theta"

func (b *modelBench) ownEntry(own Own) (e entry) {
	if own.Rule != nil {
		e = b.ruleEntry(own.Name, own.newRule)
	} else {
		e = b.nodeEntry(own.Name, workLike, 1, own.newScheduler)
	}
	e.random, e.essential = own.Random, true
	return e
}

func (b *chainBench) ownEntry(own Own, s Settings) entry {
	return entry{
		name: own.Name, random: own.Random, essential: true,
		work: nodeWork(workLike, 1, float64(b.chain.Nodes()), float64(b.chain.Graph().Edges())),
		run: func(ctx context.Context, seed uint64, maxPasses int) (Method, error) {
			scheduler, err := own.newScheduler(seed)
			if err != nil {
				return Method{}, err
			}
			start := b.uniformWhereRecurrent()
			return b.run(func(trace func(float64, []float64)) (stationary.Result, error) {
				state, err := rlgl.NewState(b.chain, start)
				if err != nil {
					return stationary.Result{}, err
				}
				run, err := rlgl.Run(ctx, state, scheduler, rlgl.Settings{Tol: s.Tol, MaxPasses: maxPasses, Trace: trace})
				return stationary.Result{Distribution: run.Distribution, Status: run.Status, Residual: run.Residual, Passes: run.Passes}, err
			})
		},
	}
}

// uniformWhereRecurrent is where the built-in methods start.
func (b *chainBench) uniformWhereRecurrent() []float64 {
	x, recurrent := make([]float64, b.chain.Nodes()), b.chain.ClosedClasses()[0].Nodes
	for _, node := range recurrent {
		x[node] = 1 / float64(len(recurrent))
	}
	return x
}

// isNamedPolicy keeps that name open to callers, who had it before the method did.
func (o Own) isNamedPolicy() bool { return o.Name == string(stationary.Policy) }
