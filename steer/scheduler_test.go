package steer_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/baseline"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/heuristics"
	"github.com/greenlight/greenlight/internal/testkit/clustered"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/steer"
)

const tol = 1e-10

func run(t rapid.TB, c *chain.Chain, scheduler rlgl.Scheduler, first []float64) rlgl.Result {
	t.Helper()
	result, err := rlgl.Run(context.Background(), testchain.Must(rlgl.NewState(c, first)), scheduler, rlgl.Settings{Tol: tol, Recover: true})
	if err != nil || result.Status != rlgl.Converged {
		t.Fatalf("the run ends as %q, with %v", result.Status, err)
	}
	return result
}

// overTheta returns Theta's passes over those of the fitted policy.
func overTheta(t *testing.T, c *chain.Chain, fitted *steer.Fitted) (float64, *steer.Handover) {
	t.Helper()
	scheduler := testchain.Must(fitted.Scheduler(tol / 2))
	steered := run(t, c, scheduler, nil)
	if steered.Recovery != "" {
		t.Errorf("the policy was taken for stalled: %s", steered.Recovery)
	}
	return run(t, c, testchain.Must(heuristics.Theta(1, 1)), nil).Passes / steered.Passes, scheduler.Handover()
}

// The savings are those of a separate prototype, which was given the true blocks of other samples.
func TestThePolicyPaysOnClusteredGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		graph  clustered.Graph
		saving float64
	}{
		"five":       {clustered.Sample([]int{2000, 1000, 500, 250, 125}, 0.05, 1e-4, 2), 7.8},
		"five-loose": {clustered.Sample([]int{2000, 1000, 500, 250, 125}, 0.05, 1e-3, 2), 1.8},
		"skewed":     {clustered.Skewed([]int{4000, 2500, 1200, 600, 300}, 20, 0.01, 2), 4.4},
	} {
		walk := walkOn(c.graph.Graph)
		if saving, handover := overTheta(t, walk, fit(t, walk, steer.Settings{})); saving < 0.85*c.saving || handover != nil {
			t.Errorf("%s: Theta takes %.2f times the passes, want about %v; the handover is %v", name, saving, c.saving, handover)
		}
	}
}

// No prototype ran these, so they are held to the threefold saving that is wanted of clustered graphs. The first needs
// room to keep from passing the target. The second mixes so slowly that the fitted chain is far off.
func TestThePolicyPaysWhereItsAimIsDelicate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rates := reweighed(clustered.Sample([]int{1500, 800, 400, 200}, 0.05, 1e-4, 3).Graph, func(int) float64 { return math.Exp(random.NormFloat64() / 2) })
	for name, c := range map[string]*chain.Chain{
		"sixteen equal blocks": walkOn(clustered.Sample(slices.Repeat([]int{300}, 16), 0.1, 1e-4, 1).Graph),
		"rates":                testchain.Must(chain.Continuous(rates)),
	} {
		if saving, handover := overTheta(t, c, fit(t, c, steer.Settings{})); saving < 3 {
			t.Errorf("%s: Theta takes %.2f times the passes; the handover is %v", name, saving, handover)
		}
	}
}

// The dear block is on its way for hundreds of passes, in which the residual rises as the history shrinks.
func TestALongAimIsNoStall(t *testing.T) {
	drawn := clustered.Sample([]int{400, 300, 60}, 0.2, 4e-5, 1)
	walk := walkOn(drawn.Graph)
	first := make([]float64, drawn.Nodes())
	for node, block := range drawn.Blocks {
		first[node] = []float64{3, 1, 0.1}[block]
	}
	scheduler := testchain.Must(fit(t, walk, steer.Settings{}).Scheduler(tol / 2))
	if result := run(t, walk, scheduler, testchain.Must(walk.Distribution(first))); result.Recovery != "" || scheduler.Handover() != nil {
		t.Errorf("the recovery is %q, and the handover %v", result.Recovery, scheduler.Handover())
	}
}

func TestThetaRunsWhereTheBlocksDoNotFit(t *testing.T) {
	for name, g := range map[string]*chain.Graph{"ring": ring(40), "random": clustered.Sample([]int{1000}, 0.02, 0, 1).Graph} {
		walk := walkOn(g)
		if saving, handover := overTheta(t, walk, fit(t, walk, steer.Settings{})); saving != 1 || handover == nil || handover.Passes != 0 {
			t.Errorf("%s: Theta takes %v times the passes, and the handover is %v", name, saving, handover)
		}
	}
}

// A model with its costs reversed takes the largest block for the lever.
func TestAPolicyThatStopsPayingHandsOver(t *testing.T) {
	walk := walkOn(clustered.Sample([]int{1200, 600, 300, 100}, 0.05, 1e-4, 1).Graph)
	fitted := fit(t, walk, steer.Settings{})
	spec := fitted.Model.Spec()
	spec.Costs = []float64{10, 1e4, 2e4, 4e4}
	fitted.Model = testmodel.New(t, spec)
	if saving, handover := overTheta(t, walk, fitted); saving < 1/1.5 || handover == nil || !strings.Contains(handover.Reason, "at its pace") {
		t.Errorf("Theta takes %v times the passes, and the handover is %v", saving, handover)
	}
}

// GTH is the reference. The labels may be no blocks at all, and the first move may leave some without history.
func TestAnyLabelsEndAtTheStationaryDistribution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(2, 25), 1, 5).Draw(t, "sizes")
		drawn := clustered.Sample(sizes, 1.5, rapid.SampledFrom([]float64{0.01, 0.05, 1}).Draw(t, "q"), rapid.Uint64().Draw(t, "seed"))
		if drawn.Nodes() < 2 {
			t.Skip("no edges")
		}
		walk, settings := walkOn(drawn.Graph), steer.Settings{}
		if rapid.Bool().Draw(t, "asked") {
			settings.Blocks = rapid.IntRange(1, min(drawn.Nodes(), 8)).Draw(t, "blocks")
		}
		var first []float64
		if rapid.Bool().Draw(t, "from one node") {
			first = make([]float64, drawn.Nodes())
			first[0] = 1
		}
		fitted := testchain.Must(steer.Fit(context.Background(), walk, settings))
		got, want := run(t, walk, testchain.Must(fitted.Scheduler(tol)), first), testchain.Must(baseline.GTH(context.Background(), walk))
		if distance := floats.Distance(got.Distribution, want, 1); distance > 1e-6 {
			t.Fatalf("the error is %v", distance)
		}
	})
}
