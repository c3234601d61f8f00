package heuristics

import (
	"math/rand/v2"

	"github.com/greenlight/greenlight/rlgl"
)

// Random gives the green light to a node chosen uniformly at each step.
func Random(seed uint64) rlgl.Scheduler { return &random{source: rand.New(rand.NewPCG(seed, 0))} }

type random struct {
	single
	source *rand.Rand
}

func (r *random) Next(s *rlgl.State) []int { return r.only(r.source.IntN(s.Chain().Nodes())) }
