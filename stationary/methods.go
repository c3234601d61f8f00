package stationary

import (
	"context"
	"fmt"
	"slices"

	"github.com/greenlight/greenlight/baseline"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/schedulers"
	"github.com/greenlight/greenlight/rlgl"
)

// Method names a solver.
type Method string

// The methods. Packages heuristics, baseline and steer describe them.
const (
	Auto                Method = "auto"
	RoundRobin          Method = "rr"
	Random              Method = "rand"
	Greedy              Method = "greedy"
	MaxCash             Method = "maxc"
	Proportional        Method = "pc"
	Theta               Method = "theta"
	OPIC                Method = "opic"
	Cycle               Method = "cycle"
	Power               Method = "power"
	GaussSeidel         Method = "gauss-seidel"
	GMRES               Method = "gmres"
	Southwell           Method = "gso"
	SouthwellRoundRobin Method = "gso-rr"
	SouthwellTheta      Method = "gso-theta"
	GTH                 Method = "gth"
	Policy              Method = "policy"
)

// Methods returns every method.
func Methods() []Method {
	return []Method{
		Auto, RoundRobin, Random, Greedy, MaxCash, Proportional, Theta, OPIC, Cycle,
		Power, GaussSeidel, GMRES, Southwell, SouthwellRoundRobin, SouthwellTheta, GTH, Policy,
	}
}

// Check says why the method cannot be used on c, or returns nil if it can.
func (m Method) Check(c *chain.Chain) error {
	const greedyNodes, greedyEdges = 5000, 200_000
	switch {
	case !slices.Contains(Methods(), m):
		return fmt.Errorf("unknown method %q; the methods are %v", m, Methods())
	case m.isSouthwell() && c.Restart() == 0:
		return fmt.Errorf("method %s solves only PageRank with a damping below 1", m)
	case m == GTH && c.Nodes() > baseline.MaxGTHNodes:
		return fmt.Errorf("method gth takes at most %d nodes, and the chain has %d", baseline.MaxGTHNodes, c.Nodes())
	case m == Greedy && (c.Nodes() > greedyNodes || c.Graph().Edges() > greedyEdges):
		return fmt.Errorf("method greedy looks at every edge at every step, and takes at most %d nodes and %d edges", greedyNodes, greedyEdges)
	}
	return nil
}

func (m Method) isSouthwell() bool {
	return m == Southwell || m == SouthwellRoundRobin || m == SouthwellTheta
}

// runNamed runs one of the published iterative methods.
func runNamed(ctx context.Context, c *chain.Chain, s Settings) (rlgl.Result, error) {
	if s.Method == Theta && s.Workers > 1 {
		return runDistributedTheta(ctx, c, s)
	}
	if s.Guess == nil && c.Restart() > 0 && slices.Contains(c.Pools()[0].Shares, 0) {
		s.Guess = uniformWhereReached(c)
	}
	switch s.Method {
	case Power:
		return baseline.Power(ctx, c, s.Guess, s.run())
	case GaussSeidel:
		return baseline.GaussSeidel(ctx, c, s.Guess, s.run())
	case GMRES:
		return baseline.GMRES(ctx, c, s.Guess, s.GMRESRestart, s.run())
	}
	scheduler, err := schedulers.New(string(s.Method), schedulers.Settings{Seed: s.Seed, ThetaR: s.ThetaR, ThetaPeriod: s.ThetaPeriod, Cycle: s.Cycle})
	switch {
	case err != nil:
		return rlgl.Result{}, err
	case s.Method.isSouthwell():
		return baseline.GaussSouthwell(ctx, c, scheduler, s.run())
	case s.Method == OPIC:
		return rlgl.Run(ctx, rlgl.NewOPICState(c), scheduler, s.run())
	}
	return runScheduler(ctx, c, scheduler, s)
}

func runScheduler(ctx context.Context, c *chain.Chain, scheduler rlgl.Scheduler, s Settings) (rlgl.Result, error) {
	state, err := rlgl.NewState(c, s.Guess)
	if err != nil {
		return rlgl.Result{}, err
	}
	return rlgl.Run(ctx, state, scheduler, s.run())
}

// uniformWhereReached leaves out the nodes that no restart leads to. Cash put
// there would be spread too thinly for MaxCash or Theta ever to move it.
func uniformWhereReached(c *chain.Chain) []float64 {
	x, reached := make([]float64, c.Nodes()), c.ClosedClasses()[0].Nodes
	for _, node := range reached {
		x[node] = 1 / float64(len(reached))
	}
	return x
}
