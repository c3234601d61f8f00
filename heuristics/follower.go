package heuristics

import "github.com/greenlight/greenlight/rlgl"

// index is a data structure over the direct cash of a ledger.
type index interface {
	rebuild(s *rlgl.State)
	update(node int)
}

// follower keeps an index in step with a state.
type follower struct {
	state  *rlgl.State
	ledger rlgl.Ledger
}

func (f *follower) catchUp(s *rlgl.State, index index) {
	before := *f
	f.state, f.ledger = s, s.Ledger()
	if s != before.state || f.ledger.Epoch != before.ledger.Epoch {
		index.rebuild(s)
		return
	}
	for _, node := range f.ledger.Moved[len(before.ledger.Moved):] {
		index.update(int(node))
		targets, _ := s.Chain().Graph().Out(int(node))
		for _, to := range targets {
			index.update(int(to))
		}
	}
}
