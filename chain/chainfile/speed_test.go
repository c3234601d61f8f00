package chainfile_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func BenchmarkEdgeList(b *testing.B) {
	const nodes, edges = 200_000, 2_000_000
	for _, form := range []struct{ name, line string }{
		{"integers", "%[1]d %[2]d\n"}, {"weights", "%d,%d,%.4f\n"}, {"names", "n%[1]d\tn%[2]d\n"},
	} {
		b.Run(form.name, func(b *testing.B) {
			var text strings.Builder
			random := rand.New(rand.NewPCG(1, 1))
			for edge := range edges {
				fmt.Fprintf(&text, form.line, edge*nodes/edges, random.IntN(nodes), random.Float64())
			}
			for b.Loop() {
				decode(b, text.String(), settings{})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*edges), "ns/edge")
		})
	}
}
