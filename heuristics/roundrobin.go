package heuristics

import "github.com/greenlight/greenlight/rlgl"

// RoundRobin gives the green light to one node after another.
func RoundRobin() rlgl.Scheduler { return &roundRobin{} }

type roundRobin struct {
	single
	next int
}

func (r *roundRobin) Next(s *rlgl.State) []int {
	if r.next >= s.Chain().Nodes() {
		r.next = 0
	}
	r.next++
	return r.only(r.next - 1)
}
