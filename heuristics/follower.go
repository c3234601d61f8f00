package heuristics

import (
	"github.com/greenlight/greenlight/internal/ledger"
	"github.com/greenlight/greenlight/rlgl"
)

// index is a data structure over the direct cash of a ledger.
type index interface {
	rebuild(s *rlgl.State)
	update(node int)
}

// follower keeps an index in step with a state.
type follower struct {
	ledger *ledger.Ledger
	// The index holds the first so many moves of that epoch.
	epoch, moves int
}

func (f *follower) catchUp(s *rlgl.State, index index) {
	before, l := *f, (*ledger.Handle)(s).Open()
	*f = follower{l, l.Epoch, len(l.Moved)}
	if l != before.ledger || l.Epoch != before.epoch {
		index.rebuild(s)
		return
	}
	for _, node := range l.Moved[before.moves:] {
		index.update(int(node))
		targets, _ := l.Chain.Graph().Out(int(node))
		for _, to := range targets {
			index.update(int(to))
		}
	}
}
