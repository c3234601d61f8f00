package rlgl

import (
	"math"

	"github.com/greenlight/greenlight/internal/compensated"
)

// Ledger shows how a State stores its cash, for schedulers that keep an index of
// it. The cash of node i is Direct[i] plus, for each pool k of the chain,
// Pooled[k] times i's share of that pool. The slices belong to the state: they
// must not be changed, and are valid until its next move or fold.
type Ledger struct {
	Direct, Pooled []float64
	// Epoch counts the folds, each of which may change all of Direct.
	Epoch int
	// Moved lists the green nodes of this epoch in order. Within it, Direct has
	// changed only at those nodes and at the targets of their edges.
	Moved []int32
}

// Ledger returns the current ledger in constant time.
func (s *State) Ledger() Ledger { return Ledger{s.direct, s.pooled, s.epoch, s.moved} }

// Fold pays out the pools to their nodes and removes the total cash that
// rounding has made, which no move could remove. It looks at every node.
// Move calls it as often as precision requires.
func (s *State) Fold() {
	for k, pool := range s.chain.Pools() {
		direct := s.direct[pool.First:pool.End]
		if pool.Shares == nil {
			// An error here would repeat at every node, so it is paid out as well.
			each, rest := s.waiting[k].Over(float64(len(direct)))
			for i := range direct {
				direct[i] = (direct[i] + each) + rest
			}
		}
		for i, share := range pool.Shares {
			direct[i] += s.waiting[k].Value() * share
		}
		s.waiting[k], s.pooled[k] = compensated.Sum{}, 0
	}
	s.epoch, s.moved, s.effort = s.epoch+1, s.moved[:0], 0
	if s.source != nil {
		return
	}
	if total, norm := totalAndNorm(s.direct); total != 0 {
		excess := total / norm
		for node, cash := range s.direct {
			s.direct[node] -= excess * math.Abs(cash)
		}
	}
}
