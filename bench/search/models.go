package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
)

type problem struct {
	Model blockmodel.Spec `json:"model"`
	Eps   float64         `json:"eps"`
}

func planted(sizes []int, p, q, eps float64) problem {
	return problem{blockmodel.Spec{Sizes: sizes, P: p, Q: q}, eps}
}

// problemsOf reads the set "many" from the tests' file, and so must run at the top of the repository.
func problemsOf(set string) (problems []problem, err error) {
	if set != "many" {
		if sets[set] == nil {
			return nil, fmt.Errorf("no set %q; use paper, large, seeded, long, four, more, many or extreme", set)
		}
		return sets[set], nil
	}
	text, err := os.ReadFile("mdp/testdata/manyblocks.json")
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(text, &problems)
	return problems, err
}

var sets = map[string][]problem{
	"paper": {
		planted([]int{50, 20, 10}, 0.1, 0.01, 1e-14),
		planted([]int{50, 20, 10}, 0.1, 0.01, 1e-6),
		planted([]int{100, 30, 7}, 0.15, 0.004, 1e-8),
	},
	"large": {
		planted([]int{10000, 1000, 100}, 0.01, 1e-5, 1e-12),
		planted([]int{5000, 3000, 2000}, 0.02, 1e-4, 1e-10),
		planted([]int{100000, 5000, 200}, 0.001, 1e-6, 1e-10),
		planted([]int{2000, 100, 50}, 0.5, 0.002, 1e-14),
		planted([]int{500, 200, 100}, 0.3, 1e-4, 1e-10),
		planted([]int{3000, 2000, 150}, 0.05, 2e-4, 1e-11),
	},
	"seeded": seededProblems(20),
	"long":   {planted([]int{400, 300, 200}, 0.5, 1e-5, 1e-8)},
	"four": {
		planted([]int{50, 30, 20, 10}, 0.1, 0.01, 1e-10),
		planted([]int{400, 150, 60, 25}, 0.1, 0.005, 1e-10),
	},
	"extreme": {
		planted(fallingSizes(blockmodel.MaxBlocks), 0.05, 2e-5, 1e-10),
		planted([]int{4000, 3000, 2000, 1500, 1000}, 0.5, 6e-7, 1e-10),
	},
	"more": {
		planted([]int{60, 40, 25, 15, 8}, 0.1, 0.01, 1e-10),
		planted([]int{80, 60, 45, 30, 20, 15, 10, 5}, 0.2, 0.01, 1e-8),
	},
}

// fallingSizes fall evenly in their logarithm, from 12,000 nodes to 200.
func fallingSizes(blocks int) (sizes []int) {
	for _, size := range floats.LogSpan(make([]float64, blocks), 12000, 200) {
		sizes = append(sizes, int(math.Round(size)))
	}
	return sizes
}

// seededProblems have 1,000 to 100,000 nodes, in blocks that differ up to 30-fold, and p/q from 10 to 1,000.
func seededProblems(count int) (problems []problem) {
	const q = 1e-4
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	for range count {
		nodes, shares := between(1e3, 1e5), []float64{between(1, 30), between(1, 30), between(1, 30)}
		var sizes []int
		for _, share := range shares {
			sizes = append(sizes, int(nodes*share/(shares[0]+shares[1]+shares[2])))
		}
		problems = append(problems, planted(sizes, math.Round(between(10, 1000))/(1/q), q, math.Pow10(-8-random.IntN(7))))
	}
	return problems
}
