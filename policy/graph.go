package policy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/heuristics"
	"github.com/greenlight/greenlight/internal/quote"
	"github.com/greenlight/greenlight/internal/steerable"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/steer"
)

// GraphRun is one method's run on a graph, until the cash is at most eps.
type GraphRun struct {
	// Name is policy, theta or power.
	Name string `json:"name"`
	// Cost counts the edges used.
	Cost      float64 `json:"cost"`
	Converged bool    `json:"converged"`
	FinalCash float64 `json:"final_cash"`
	// Residual is ‖xP − x‖₁, recomputed from the estimate x.
	Residual float64 `json:"residual"`
	// Estimate is that x.
	Estimate []float64 `json:"-"`
	// Handover is set if Theta took over from the policy.
	Handover *steer.Handover `json:"handover,omitempty"`
	// Track follows the run in at most about a thousand points.
	Track []GraphPoint `json:"-"`
}

// GraphPoint is a moment of a run on a graph.
type GraphPoint struct {
	// Cost is that so far, and Cash the L1 norm that is left.
	Cost, Cash float64
	// Positions holds what each block moves from then to the end of the run, over its
	// estimated probability. So the blocks meet at 0. See [mdp.Policy.Positions].
	Positions []float64
}

// ReplayGraph is [ReplayChain] on the plain walk of g.
func ReplayGraph(ctx context.Context, solution *mdp.Solution, g *chain.Graph, labels []int, s Settings) ([]GraphRun, error) {
	walk, err := chain.Walk(g)
	if err != nil {
		return nil, err
	}
	return ReplayChain(ctx, solution, walk, labels, s)
}

// ReplayChain runs RLGL on an irreducible chain, whose node i lies in the model's block labels[i], from 0.
// It returns the run of the policy's [steer.Scheduler], then those of Theta and of power iteration under the
// same stopping rule. Each gives up after [rlgl.DefaultMaxPasses] passes. Settings may not have Cash or a
// Schedule, and their Lookahead and BareTable change nothing: noise would spoil any plan.
func ReplayChain(ctx context.Context, solution *mdp.Solution, c *chain.Chain, labels []int, s Settings) ([]GraphRun, error) {
	s, err := s.resolve(solution)
	if err != nil {
		return nil, err
	}
	if s.Cash != nil || s.Schedule != nil {
		return nil, errors.New("a replay on a graph takes neither starting cash nor a schedule")
	}
	nodes := partition{labels, solution.Model.Blocks()}
	steering, err := nodes.scheduler(ctx, solution.Model, c, s)
	theta, thetaErr := heuristics.Theta(1, 1)
	if err := cmp.Or(err, thetaErr); err != nil {
		return nil, err
	}
	power := heuristics.Cycle([][]int{nodes.members(nil, solution.Model.All())})
	runs := []GraphRun{{Name: "policy"}, {Name: "theta"}, {Name: "power"}}
	for i, scheduler := range []rlgl.Scheduler{steering, theta, power} {
		if err := runs[i].run(ctx, c, nodes, scheduler, s); err != nil {
			return nil, err
		}
	}
	runs[0].Handover = steering.Handover()
	return runs, nil
}

func (p partition) scheduler(ctx context.Context, model *blockmodel.Model, c *chain.Chain, s Settings) (*steer.Scheduler, error) {
	if err := steerable.Check(c); err != nil {
		return nil, err
	}
	// Nil labels would ask for blocks to be found, which would not be the model's.
	labels := append([]int{}, p.labels...)
	if node := slices.IndexFunc(labels, func(block int) bool { return block < 0 || block >= p.blocks }); node >= 0 && node < c.Nodes() {
		return nil, fmt.Errorf("node %s is in block %d, and the policy has %d blocks", quote.Name(c.Moves().Name(node)), labels[node]+1, p.blocks)
	}
	// Labels that leave a block empty make no model of the chain, and as one block they leave the run to Theta.
	if blockmodel.Green(labels...) != model.All() {
		clear(labels)
	}
	fitted, err := steer.Fit(ctx, c, steer.Settings{Labels: labels, Progress: s.Progress})
	if err != nil {
		return nil, err
	}
	if fitted.Blocks == p.blocks {
		fitted.Model = model
	}
	return fitted.Scheduler(s.Eps)
}

func (r *GraphRun) run(ctx context.Context, c *chain.Chain, nodes partition, scheduler rlgl.Scheduler, s Settings) error {
	// A look at the cash takes in every node, so it is frequent only near the end.
	const looksPerPass, looksPerLastPass = 4, 100
	state, err := rlgl.NewState(c, nil)
	if err != nil {
		return err
	}
	pass, start, due := c.TotalCost(), state.Norm(), 0.0
	track := tracker{nodes: nodes}
	track.offer(state, start)
	for norm := start; norm > s.Eps && state.Cost() < rlgl.DefaultMaxPasses*pass; {
		green := scheduler.Next(state)
		if len(green) == 0 {
			break
		}
		if err := state.Move(green); err != nil {
			return err
		}
		if state.Cost() < due {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		norm, _ = state.AbsCash()
		due = state.Cost() + pass/looksPerPass
		if norm < 2*s.Eps {
			norm, due = state.Norm(), state.Cost()+pass/looksPerLastPass
		}
		track.offer(state, norm)
		s.report(r.Name, start, norm)
	}
	r.Cost, r.FinalCash, r.Estimate = state.Cost(), state.Norm(), state.Estimate()
	r.Converged, r.Residual, r.Track = r.FinalCash <= s.Eps, c.Residual(r.Estimate), track.end(state)
	return nil
}
