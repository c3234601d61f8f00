package rlgl

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
)

// State is the cash and history of every node. It is not safe for concurrent use.
type State struct {
	chain   *chain.Chain
	history []float64
	cost    compensated.Sum

	// A node's cash is its direct cash plus its share of what waits in the pools.
	direct  []float64
	waiting []compensated.Sum
	pooled  []float64 // the values of waiting
	// evenShare is each node's share if there is just one pool and it is uniform,
	// as in plain PageRank. That case is worth a short cut.
	evenShare float64
	epoch     int
	moved     []int32 // since the last fold
	effort    int     // nodes and edges touched since the last fold

	// source is where OPIC and Gauss-Southwell put their positive cash. It is nil
	// in RLGL proper, whose total cash is zero.
	source *chain.Pool
	// leak is the part of each move that Gauss-Southwell withholds from pool 0.
	leak float64

	amounts []float64 // scratch for Move
}

// NewState returns the state after step 0, in which every node moves its entry
// of first. The entries sum to 1 and may be negative; nil means uniform.
// Step 0 is left out of the cost.
func NewState(c *chain.Chain, first []float64) (*State, error) {
	if first == nil {
		first, _ = c.Distribution(nil)
	}
	total, norm, err := measure(c, "the first move", first)
	if err != nil {
		return nil, err
	}
	if math.Abs(total-1) > 1e-9*norm {
		return nil, fmt.Errorf("the first move sums to %v, not 1", total)
	}
	s := emptyState(c)
	s.restart(first)
	return s, nil
}

// Resume returns the state with copies of the given history and cash. The cash
// must sum to zero, but for rounding. The estimate converges to the stationary
// distribution if cash = history·P − history.
func Resume(c *chain.Chain, history, cash []float64) (*State, error) {
	_, historyNorm, err := measure(c, "the history", history)
	if err != nil {
		return nil, err
	}
	total, norm, err := measure(c, "the cash", cash)
	if err != nil {
		return nil, err
	}
	if math.Abs(total) > 1e-9*(norm+historyNorm) {
		return nil, fmt.Errorf("the cash sums to %v, not 0", total)
	}
	s := emptyState(c)
	copy(s.history, history)
	copy(s.direct, cash)
	s.Fold()
	return s, nil
}

// NewOPICState returns the start of OPIC: no history, and a total cash of 1
// spread evenly. The cash stays positive, and the error falls only as 1/t.
func NewOPICState(c *chain.Chain) *State { return positiveState(c, chain.Pool{End: c.Nodes()}, 1) }

// NewSouthwellState returns the start of the Gauss-Southwell method for PageRank.
// It is RLGL with an extra node that holds all negative cash, takes in every
// restart and never gets a green light. That node is left out of the state.
func NewSouthwellState(c *chain.Chain) (*State, error) {
	if c.Restart() == 0 {
		return nil, errors.New("the Gauss-Southwell method solves only PageRank with a damping below 1")
	}
	s := positiveState(c, c.Pools()[0], c.Restart())
	s.leak = c.Restart()
	return s, nil
}

func positiveState(c *chain.Chain, source chain.Pool, total float64) *State {
	s := emptyState(c)
	s.source = &source
	for node := range s.direct {
		s.direct[node] = total * source.Share(node)
	}
	return s
}

func emptyState(c *chain.Chain) *State {
	n, pools := c.Nodes(), len(c.Pools())
	s := &State{
		chain: c, history: make([]float64, n), direct: make([]float64, n),
		waiting: make([]compensated.Sum, pools), pooled: make([]float64, pools),
	}
	if pools == 1 && c.Pools()[0].Shares == nil {
		s.evenShare = c.Pools()[0].Share(0)
	}
	return s
}

// restart takes step 0 anew, and keeps the cost so far.
func (s *State) restart(first []float64) {
	copy(s.history, first)
	clear(s.waiting)
	if s.chain.Graph().Edges() > 0 {
		s.chain.Step(s.direct, first) // its sums are accurate at hubs
	} else {
		clear(s.direct)
		for node, amount := range first {
			s.jump(node, amount)
		}
	}
	for node, amount := range first {
		s.direct[node] -= amount
	}
	s.Fold()
}

func measure(c *chain.Chain, what string, values []float64) (total, norm float64, err error) {
	if len(values) != c.Nodes() {
		return 0, 0, fmt.Errorf("%s has %d entries for %d nodes", what, len(values), c.Nodes())
	}
	if total, norm = totalAndNorm(values); !(norm <= math.MaxFloat64) {
		return 0, 0, fmt.Errorf("%s is not finite", what)
	}
	return total, norm, nil
}

func totalAndNorm(values []float64) (total, norm float64) {
	return compensated.Total(values), floats.Norm(values, 1)
}

// Chain returns the chain that the cash moves on.
func (s *State) Chain() *chain.Chain { return s.chain }

// Cash returns the cash of node, in time proportional to the number of pools.
func (s *State) Cash(node int) float64 { return s.direct[node] + s.pooledCash(node) }

// History returns the total cash that node has moved.
func (s *State) History(node int) float64 { return s.history[node] }

// Cost returns the total [chain.Chain.Cost] of the green lights so far.
func (s *State) Cost() float64 { return s.cost.Value() }

// Norm returns the total absolute cash. It looks at every node.
func (s *State) Norm() float64 {
	var norm compensated.Sum
	for node := range s.direct {
		norm.Add(math.Abs(s.Cash(node)))
	}
	return norm.Value()
}

// Estimate returns the history scaled to sum to 1, or all zeros if it sums to
// zero. Before convergence, entries may be negative.
func (s *State) Estimate() []float64 {
	total := compensated.Total(s.history)
	if total == 0 {
		return make([]float64, len(s.history))
	}
	estimate := slices.Clone(s.history)
	for node := range estimate {
		estimate[node] /= total
	}
	return estimate
}
