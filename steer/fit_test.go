package steer_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/testkit/clustered"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/steer"
)

func walkOn(g *chain.Graph) *chain.Chain { return testchain.Must(chain.Walk(g)) }

func fit(t *testing.T, c *chain.Chain, s steer.Settings) *steer.Fitted {
	t.Helper()
	fitted, err := steer.Fit(t.Context(), c, s)
	if err != nil {
		t.Fatal(err)
	}
	return fitted
}

// reweighed keeps the edges of g.
func reweighed(g *chain.Graph, weight func(from int) float64) *chain.Graph {
	var b chain.Builder
	for node := range g.Nodes() {
		targets, _ := g.Out(node)
		for _, target := range targets {
			b.Add(node, int(target), weight(node))
		}
	}
	return testchain.Must(b.Graph(g.Nodes(), nil))
}

// ring has no blocks worth the name: any arc mixes more slowly than it is left.
func ring(nodes int) *chain.Graph {
	var b chain.Builder
	for node := range nodes {
		b.Add(node, (node+1)%nodes, 2)
		b.Add((node+1)%nodes, node, float64(1+node%3))
	}
	return testchain.Must(b.Graph(nodes, nil))
}

// The planted blocks, which fall in size, are the reference.
func TestThePlantedBlocksAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	dense, sparse := clustered.Sample([]int{900, 400, 200, 100}, 0.08, 2e-4, 1), clustered.Skewed([]int{3000, 1200, 500}, 12, 0.01, 1)
	weighted := reweighed(dense.Graph, func(int) float64 { return math.Exp(random.NormFloat64()) })
	for name, c := range map[string]struct {
		chain *chain.Chain
		want  []int
	}{
		"dense":      {walkOn(dense.Graph), dense.Blocks},
		"sparse":     {walkOn(sparse.Graph), sparse.Blocks},
		"undirected": {walkOn(testchain.Must(sparse.Undirected())), sparse.Blocks},
		"weighted":   {walkOn(weighted), dense.Blocks},
		"rates":      {testchain.Must(chain.Continuous(weighted)), dense.Blocks},
	} {
		fitted, wrong := fit(t, c.chain, steer.Settings{}), 0
		for node, block := range c.want {
			if fitted.Labels[node] != block {
				wrong++
			}
		}
		if wrong > len(c.want)/200 || fitted.Blocks != slices.Max(c.want)+1 || fitted.Doubt(1e-10) != "" {
			t.Errorf("%s: sizes %v with %d nodes astray, and the doubt %q", name, fitted.Model.Sizes(), wrong, fitted.Doubt(1e-10))
		}
	}
}

func TestAnyNumberOfBlocksCanBeAskedFor(t *testing.T) {
	g := clustered.Sample([]int{300, 200, 100}, 0.1, 5e-4, 1)
	for _, blocks := range []int{1, 2, 3, 7, 64} {
		if fitted := fit(t, walkOn(g.Graph), steer.Settings{Blocks: blocks}); fitted.Model.Blocks() != blocks {
			t.Errorf("asked for %d blocks, and got %v", blocks, fitted.Model.Sizes())
		}
	}
	if fitted := fit(t, walkOn(ring(5)), steer.Settings{Blocks: 5}); fitted.Model.Blocks() != 5 {
		t.Errorf("five nodes make %v", fitted.Model.Sizes())
	}
}

func TestBlocksPastTheLimitAreMerged(t *testing.T) {
	g := clustered.Sample(slices.Repeat([]int{20}, 100), 1, 3e-4, 1)
	if fitted := fit(t, walkOn(g.Graph), steer.Settings{}); fitted.Blocks != blockmodel.MaxBlocks {
		t.Errorf("a hundred cliques make %d blocks", fitted.Blocks)
	}
}

// On an undirected graph the stationary weights are the degrees, so the model is that of counting edges, and
// the mean stay is all edges over those that cross. A random graph of degree d has a second eigenvalue of 2/√d.
func TestTheModelAndTheMixingOfAnUndirectedGraph(t *testing.T) {
	drawn := clustered.Sample([]int{600, 600, 600}, 0.05, 2e-4, 1)
	g := testchain.Must(drawn.Undirected())
	fitted, want := fit(t, walkOn(g), steer.Settings{Labels: drawn.Blocks}), testchain.Must(blockmodel.Fit(g, drawn.Blocks, nil))
	crossing := 0.0
	for a, row := range want.Transition() {
		crossing += (1 - row[a]) * want.Cost(blockmodel.Green(a))
		for b, link := range want.Links()[a] {
			if got := fitted.Model.Links()[a][b]; math.Abs(got/link-1) > 0.01 {
				t.Errorf("the link from %d to %d is %v, want %v", a+1, b+1, got, link)
			}
		}
	}
	within, between := 1/(1-2/math.Sqrt(60)), float64(g.Edges())/crossing
	if got := fitted.Mixing; math.Abs(got.Within/within-1) > 0.1 || math.Abs(got.Between/between-1) > 0.01 {
		t.Errorf("got %+v, want %v and %v", got, within, between)
	}
}

func TestDoubts(t *testing.T) {
	for want, g := range map[string]*chain.Graph{
		"no blocks":          clustered.Sample([]int{1000}, 0.02, 0, 1).Graph,
		"to mix within one":  ring(600),
		"promises no saving": testchain.Must(clustered.Sample([]int{500, 500}, 0.05, 2e-4, 1).Undirected()),
	} {
		if got := fit(t, walkOn(g), steer.Settings{}).Doubt(1e-10); !strings.Contains(got, want) {
			t.Errorf("the doubt is %q, want one with %q", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	three := walkOn(ring(3))
	for want, s := range map[string]steer.Settings{
		"cannot find 4 blocks": {Blocks: 4}, "cannot find -1": {Blocks: -1}, "not both": {Blocks: 1, Labels: []int{0, 0, 0}},
		"2 labels for 3 nodes": {Labels: []int{0, 1}}, "is in block 65": {Labels: []int{0, 64, 0}}, "no node is in block 2": {Labels: []int{0, 2, 0}},
	} {
		_, err := steer.Fit(t.Context(), three, s)
		testmodel.WantError(t, err, want)
	}
	var b chain.Builder
	b.Add(0, 1, 1)
	b.Add(1, 1, 1)
	for want, c := range map[string]*chain.Chain{
		"2 strong components": walkOn(testchain.Must(b.Graph(2, nil))), "without restarts": testchain.Must(chain.PageRank(ring(3), 0.85, chain.Restart{})), "needs a chain": nil,
	} {
		_, err := steer.Fit(t.Context(), c, steer.Settings{})
		testmodel.WantError(t, err, want)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := steer.Fit(ended, three, steer.Settings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
	_, err := new(steer.Fitted).Scheduler(1e-6)
	testmodel.WantError(t, err, "result of Fit")
}
