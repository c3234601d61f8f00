// Steer runs the block policy on graphs beside Theta, MaxC, PC and auto, and prints a Markdown
// table of passes and seconds to a residual of 1e-10.
//
//	GREENLIGHT_DATA=/folder/with/the/graphs go run ./bench/steer [-methods policy,auto] [NAME...]
//
// Without names it runs all graphs but "large", which has ten million edges.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/chain/chainfile"
	"github.com/greenlight/greenlight/internal/testkit/clustered"
	"github.com/greenlight/greenlight/stationary"
	"github.com/greenlight/greenlight/steer"
)

type graphCase struct {
	name string
	draw func() *chain.Graph
}

var fiveSizes = []int{2000, 1000, 500, 250, 125}

var cases = []graphCase{
	{"five", sample(fiveSizes, 0.05, 1e-4)},
	{"five-loose", sample(fiveSizes, 0.05, 1e-3)},
	{"six", sample([]int{1500, 1200, 900, 600, 400, 250}, 0.05, 1e-4)},
	{"three", sample([]int{2500, 1500, 1000}, 0.04, 2e-4)},
	{"skewed", skewed(4000, 2500, 1200, 600, 300)},
	{"joined", joined("wiki-Vote.txt", "email-Eu-core.txt.gz", "jazz.smat")},
	{"four-equal", sample([]int{1000, 1000, 1000, 1000}, 0.05, 1e-4)},
	{"two-equal", sample([]int{1500, 1500}, 0.03, 1e-4)},
	{"email", joined("email-Eu-core.txt.gz")},
	{"coauthors", joined("CA-GrQc.txt")},
	{"large", skewed(230_000, 140_000, 70_000, 40_000, 20_000)},
}

func sample(sizes []int, p, q float64) func() *chain.Graph {
	return func() *chain.Graph { return clustered.Sample(sizes, p, q, 1).Graph }
}

func skewed(sizes ...int) func() *chain.Graph {
	return func() *chain.Graph { return clustered.Skewed(sizes, 20, 0.01, 1).Graph }
}

// joined takes the largest strong component of each public graph, and adds random edges only to join several.
func joined(files ...string) func() *chain.Graph {
	return func() *chain.Graph {
		var parts []*chain.Graph
		for _, name := range files {
			file, err := chainfile.Read(context.Background(), filepath.Join(os.Getenv("GREENLIGHT_DATA"), name), chainfile.Settings{LargestComponent: true})
			if err != nil {
				log.Fatalf("%v; GREENLIGHT_DATA names the folder of the public graphs", err)
			}
			parts = append(parts, file.Graph)
		}
		return clustered.Joined(parts, 0.005*min(float64(len(files)-1), 1), 1).Graph
	}
}

func main() {
	list := flag.String("methods", "policy,theta,maxc,pc,auto", "the methods to run")
	flag.Parse()
	methods := strings.Split(*list, ",")
	fmt.Printf("| Graph | Edges | %s | Blocks | Fit |\n|---|---|%s---|---|\n", strings.Join(methods, " | "), strings.Repeat("---|", len(methods)))
	for _, c := range cases {
		if slices.Contains(flag.Args(), c.name) || (flag.NArg() == 0 && c.name != "large") {
			if err := c.report(methods); err != nil {
				log.Fatal(err)
			}
		}
	}
}

func (c graphCase) report(methods []string) error {
	walk, err := chain.Walk(c.draw())
	if err != nil {
		return err
	}
	var fit steer.Report
	fmt.Printf("| %s | %d |", c.name, walk.Graph().Edges())
	for _, method := range methods {
		began := time.Now()
		result, err := stationary.Solve(context.Background(), walk, stationary.Settings{Method: stationary.Method(method), Tol: 1e-10, Workers: 1, SkipEstimate: true})
		if err != nil {
			return err
		}
		if !result.Converged() {
			return fmt.Errorf("%s on %s: %s", method, c.name, result.Problem)
		}
		if result.Steering != nil {
			fit = result.Steering.Fit
		}
		fmt.Printf(" %.0f; %.2g |", result.Passes, time.Since(began).Seconds())
	}
	fmt.Printf(" %d | %.0f; %.2g |\n", fit.Blocks, fit.Passes, fit.Seconds)
	return nil
}
