// Search solves block models with the default budget, and prints a Markdown table
// of the cost, the bound and the time beside power iteration's cost.
//
//	go run ./bench/search [three|random|more|forced]...
//
// "random" draws three-block models like the paper's from a fixed seed. "forced"
// solves three blocks by the search meant for more, beside the proved optimum.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"time"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
)

type problem struct {
	sizes     []int
	p, q, eps float64
}

var provable = []problem{
	{[]int{50, 20, 10}, 0.1, 0.01, 1e-4}, {[]int{50, 20, 10}, 0.1, 0.01, 1e-8}, {[]int{50, 20, 10}, 0.1, 0.01, 1e-14},
	{[]int{30, 20, 10}, 0.5, 0.2, 1e-12}, {[]int{50, 20, 20}, 0.1, 0.01, 1e-10}, {[]int{60, 30, 10}, 0.2, 0.02, 1e-10},
}

var sets = map[string][]problem{
	"three":  append([]problem{{[]int{50, 20, 10}, 0.1, 0.01, 1e-6}, {[]int{100, 30, 7}, 0.15, 0.004, 1e-8}}, provable...),
	"random": randomProblems(24),
	"forced": provable,
	"more": {
		{[]int{50, 30, 20, 10}, 0.1, 0.01, 1e-10}, {[]int{60, 40, 25, 15, 8}, 0.1, 0.01, 1e-10},
		{[]int{80, 60, 45, 30, 20, 15, 10, 5}, 0.2, 0.01, 1e-8},
	},
}

// randomProblems have p/q from 3 to 40, and eps from 1e-14 to 1e-6.
func randomProblems(count int) (problems []problem) {
	random := rand.New(rand.NewPCG(1, 1))
	for range count {
		p := float64(5+random.IntN(26)) / 100
		q := math.Round(1000*p/3*math.Pow(3.0/40, random.Float64())) / 1000
		sizes := []int{40 + random.IntN(81), 15 + random.IntN(26), 5 + random.IntN(11)}
		problems = append(problems, problem{sizes, p, q, math.Pow10(-6 - random.IntN(9))})
	}
	return problems
}

func main() {
	fmt.Println("| Model | eps | Cost | Lower bound | Gap | Power iteration | Seconds |\n|---|---|---|---|---|---|---|")
	for _, name := range os.Args[1:] {
		if sets[name] == nil {
			log.Fatalf("no set %q; use three, random, more or forced", name)
		}
		for _, p := range sets[name] {
			if err := p.report(name == "forced"); err != nil {
				log.Fatal(err)
			}
		}
	}
}

func (p problem) report(forced bool) error {
	model, err := blockmodel.New(blockmodel.Spec{Sizes: p.sizes, P: p.p, Q: p.q})
	if err != nil {
		return err
	}
	start := time.Now()
	s, err := mdp.Solve(context.Background(), model, p.eps, mdp.Settings{NoTable: forced})
	seconds, bounded := time.Since(start).Seconds(), s
	if err == nil && forced {
		bounded, err = mdp.Solve(context.Background(), model, p.eps, mdp.Settings{})
	}
	if err != nil {
		return err
	}
	fmt.Printf("| %v | %v | %.10g | %.10g | %.2f%% | %.10g | %.1f |\n",
		model, p.eps, s.Best.Cost, bounded.LowerBound, 100*(1-bounded.LowerBound/s.Best.Cost), s.Power.Cost, seconds)
	return nil
}
