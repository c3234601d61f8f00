// Package ledger is how an rlgl.State stores its cash. Our schedulers index
// the cash through it, while users are promised none of this.
package ledger

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/compensated"
	"github.com/greenlight/greenlight/internal/hugepage"
)

// Ledger holds the history and the cash. The cash of node i is Direct[i] plus, for
// each pool k of the chain, Pooled[k] times i's share of that pool.
type Ledger struct {
	Chain                   *chain.Chain
	History, Direct, Pooled []float64
	// Epoch counts the folds, each of which may change all of Direct.
	Epoch int
	// Moved lists the green nodes of this epoch in order. Within it, Direct has
	// changed only at those nodes and at the targets of their edges.
	Moved []int32

	cost    compensated.Sum
	waiting []compensated.Sum // Pooled, with its rounding errors
	// evenShare is each node's share if there is just one pool and it is uniform,
	// as in plain PageRank. That case is worth a short cut.
	evenShare float64
	effort    int // nodes and edges touched since the last fold

	// source is where OPIC and Gauss-Southwell put their positive cash. It is nil
	// in RLGL proper, whose total cash is zero.
	source *chain.Pool
	// leak is the part of each move that Gauss-Southwell withholds from pool 0.
	leak float64

	amounts []float64 // scratch for Move
}

// Handle hides a ledger. rlgl.State is defined as a Handle, so it has neither
// its methods nor a visible field, yet converts to one within this module.
type Handle struct{ ledger Ledger }

// Open returns the hidden ledger.
func (h *Handle) Open() *Ledger { return &h.ledger }

// Handle returns a handle that takes over from l.
func (l *Ledger) Handle() *Handle { return &Handle{*l} }

// New returns a ledger without history or cash.
func New(c *chain.Chain) *Ledger {
	n, pools := c.Nodes(), len(c.Pools())
	l := &Ledger{
		Chain: c, History: hugepage.Zeros[float64](n), Direct: hugepage.Zeros[float64](n),
		waiting: make([]compensated.Sum, pools), Pooled: make([]float64, pools),
	}
	if pools == 1 && c.Pools()[0].Shares == nil {
		l.evenShare = c.Pools()[0].Share(0)
	}
	return l
}

// NewPositive returns a ledger with the given total cash, spread by source. Each
// move withholds the part leak from pool 0.
func NewPositive(c *chain.Chain, source chain.Pool, total, leak float64) *Ledger {
	l := New(c)
	l.source, l.leak = &source, leak
	for node := range l.Direct {
		l.Direct[node] = total * source.Share(node)
	}
	return l
}

// Balanced reports whether the total cash is zero, as in RLGL proper.
func (l *Ledger) Balanced() bool { return l.source == nil }

// Cash returns the cash of node.
func (l *Ledger) Cash(node int) float64 { return l.Direct[node] + l.pooledCash(node) }

// Cost returns the cost of the moves so far.
func (l *Ledger) Cost() float64 { return l.cost.Value() }

// Restart takes step 0 anew, and keeps the cost so far.
func (l *Ledger) Restart(first []float64) {
	copy(l.History, first)
	clear(l.waiting)
	if l.Chain.Graph().Edges() > 0 {
		l.Chain.Step(l.Direct, first) // its sums are accurate at hubs
	} else {
		clear(l.Direct)
		for node, amount := range first {
			l.jump(node, amount)
		}
	}
	for node, amount := range first {
		l.Direct[node] -= amount
	}
	l.Fold()
}

// Imbalance returns ‖HP − H‖₁ as the cash tells it just after a fold.
func (l *Ledger) Imbalance() float64 {
	if l.source == nil {
		return floats.Norm(l.Direct, 1)
	}
	total, norm := floats.Sum(l.Direct), 0.0
	for node, cash := range l.Direct {
		norm += math.Abs(cash - total*l.source.Share(node))
	}
	return norm
}

// Recompute derives the cash anew from the history, and reports whether it did.
func (l *Ledger) Recompute() bool {
	if l.source != nil && l.leak == 0 {
		return false // OPIC never comes near rounding
	}
	l.Restart(l.History)
	if l.leak > 0 {
		history := compensated.Total(l.History)
		for node := range l.Direct {
			l.Direct[node] += l.leak * (1 - history) * l.source.Share(node)
		}
	}
	return true
}
