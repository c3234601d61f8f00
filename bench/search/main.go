// Search solves block models with the default budget, and prints a Markdown table
// of the cost, the bound and the time beside power iteration's cost.
//
//	go run ./bench/search [-gap 0.001] [-seeds 5] [-starts 20] SET...
//
// The sets are paper, large, seeded, long, four, more, many and extreme. With -starts, the bare
// table and the bare policy also run from so many random starts. Their columns give the median
// and the worst of their cost over that of a replay's lookahead from the same start.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
)

func main() {
	gap := flag.Float64("gap", 0, "stop each search at this gap")
	seeds := flag.Uint64("seeds", 1, "solve each model with so many seeds, from 0")
	starts := flag.Int("starts", 0, "measure the table and the policy from so many random starts")
	flag.Parse()
	for _, name := range flag.Args() {
		problems, err := problemsOf(name)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("| Model | eps | Cost | Lower bound | Gap | Power iteration | Steps | Seconds | Table | Policy |\n|---|---|---|---|---|---|---|---|---|---|")
		var gaps []float64
		for _, p := range problems {
			for seed := range *seeds {
				left, err := p.report(mdp.Settings{Gap: *gap, Seed: seed}, *starts)
				if err != nil {
					log.Fatal(err)
				}
				gaps = append(gaps, left)
			}
		}
		slices.Sort(gaps)
		fmt.Printf("\n%s: median gap %.3f%%, widest %.3f%%\n\n", name, 100*gaps[len(gaps)/2], 100*gaps[len(gaps)-1])
	}
}

func (p problem) report(settings mdp.Settings, starts int) (gap float64, err error) {
	model, err := blockmodel.New(p.Model)
	if err != nil {
		return 0, err
	}
	began := time.Now()
	s, err := mdp.Solve(context.Background(), model, p.Eps, settings)
	if err != nil {
		return 0, err
	}
	seconds := time.Since(began).Seconds()
	table, policy, err := fromRandomStarts(s, starts)
	gap = 1 - s.LowerBound/s.Best.Cost
	fmt.Printf("| %v | %v | %.12g | %.10g | %.3f%% | %.10g | %d | %.1f | %v | %v |\n",
		model, p.Eps, s.Best.Cost, s.LowerBound, 100*gap, s.Power.Cost, len(s.Best.Schedule), seconds, table, policy)
	return gap, err
}
