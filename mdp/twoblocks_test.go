package mdp

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/long"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
	"github.com/greenlight/greenlight/mdp/internal/twoblocks"
)

// twoBlockOracle works from section 4 of the paper in 400 bits, and shares no code with the search.
type twoBlockOracle struct {
	start          *big.Float
	factors, costs [3]*big.Float
}

func oracleNumber() *big.Float { return new(big.Float).SetPrec(400) }

// newTwoBlockOracle takes a model of one node a block, with its own links, costs and cash.
func newTwoBlockOracle(spec blockmodel.Spec) (o twoBlockOracle) {
	typed := func(x float64) *big.Float {
		number, _ := oracleNumber().SetString(strconv.FormatFloat(x, 'g', -1, 64))
		return number
	}
	for block, links := range spec.Links {
		o.factors[block] = oracleNumber().Quo(typed(links[block]), oracleNumber().Add(typed(links[0]), typed(links[1])))
		o.costs[block] = typed(spec.Costs[block])
	}
	both := oracleNumber().Add(o.factors[0], o.factors[1])
	o.factors[2], o.costs[2] = both.Abs(both.Sub(both, typed(1))), oracleNumber().Add(o.costs[0], o.costs[1])
	o.start = oracleNumber().Mul(typed(2), typed(spec.Cash[0]))
	return o
}

func nearest(x *big.Float) float64 {
	rounded, _ := x.Float64()
	return rounded
}

// cheapest tries every count of the three actions that costs at most ceiling.
func (o twoBlockOracle) cheapest(eps, ceiling float64) float64 {
	least := math.Inf(1)
	var extend func(from int, norm, cost *big.Float)
	extend = func(from int, norm, cost *big.Float) {
		switch {
		case nearest(cost) > min(least, ceiling):
		case nearest(norm) <= eps:
			least = nearest(cost)
		default:
			for action := from; action < 3; action++ {
				extend(action, oracleNumber().Mul(norm, o.factors[action]), oracleNumber().Add(cost, o.costs[action]))
			}
		}
	}
	extend(0, o.start, oracleNumber())
	return least
}

func twoBlockSpec(links [4]float64, costs [2]float64, cash float64) blockmodel.Spec {
	return blockmodel.Spec{Sizes: []int{1, 1}, Links: [][]float64{links[:2], links[2:]}, Costs: costs[:], Cash: []float64{cash, -cash}}
}

func drawTwoBlocks(t *rapid.T) blockmodel.Spec {
	digit := func(name string) float64 { return float64(rapid.IntRange(1, 9).Draw(t, name)) }
	tiny := math.Pow10(-rapid.SampledFrom([]int{1, 1, 2, 6, 10, 13, 14}).Draw(t, "decades"))
	links := [4]float64{1, digit("out") * tiny, digit("back") * tiny, 1}
	if tiny == 0.1 && rapid.Bool().Draw(t, "restless") {
		links[0], links[3] = (digit("stay")-1)/10, (digit("stay")-1)/10
	}
	costs := [2]float64{digit("cost") / 10, digit("cost") / 10}
	if rapid.Bool().Draw(t, "rates nearly tie") {
		nudge := math.Pow10(-rapid.IntRange(1, 16).Draw(t, "nudge")) * (digit("sign") - 5)
		costs = [2]float64{links[1] / tiny * (1 + nudge), links[2] / tiny}
	}
	return twoBlockSpec(links, costs, digit("cash")/10)
}

// Eps is what some mix leaves, give or take a last bit.
func TestTwoBlocksAgainstAllCounts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 4 {
			spec := drawTwoBlocks(t)
			oracle := newTwoBlockOracle(spec)
			norm := oracleNumber().Set(oracle.start)
			for _, action := range rapid.SliceOfN(rapid.IntRange(0, 2), 1, 7).Draw(t, "mix") {
				norm.Mul(norm, oracle.factors[action])
			}
			eps := nearest(norm)
			eps = math.Nextafter(eps, eps*float64(rapid.IntRange(0, 2).Draw(t, "side")))
			if blockmodel.CheckEps(eps) != nil {
				continue
			}
			s, err := Solve(context.Background(), testmodel.New(t, spec), eps, Settings{})
			if err != nil {
				t.Fatal(err)
			}
			if want := oracle.cheapest(eps, s.Best.Cost); s.Best.Cost != want || s.LowerBound != want {
				t.Fatalf("%v at eps %v: %v costs %v with the bound %v, want %v", spec, eps, s.Best.Schedule, s.Best.Cost, s.LowerBound, want)
			}
		}
	})
}

// Block 2 is cheaper by a last bit, and its drop is the same or a little less.
// The search starts from block 1 alone.
func TestTwoBlocksTellCostsApartByTheLastBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		cost, eps := 1+random.Float64(), math.Pow10(-3-random.IntN(8))
		spec := twoBlockSpec([4]float64{0.1, 0.9, 0.9, 0.1 + float64(random.IntN(2))/1e4}, [2]float64{cost, math.Nextafter(cost, 0)}, 0.25)
		s := search.New(problem.New(testmodel.New(t, spec), eps), search.Limits{Budget: DefaultBudget, Workers: 2})
		s.Try(t.Context(), func([]float64) blockmodel.Action { return blockmodel.Green(0) })
		twoblocks.Solve(t.Context(), s)
		if want := newTwoBlockOracle(spec).cheapest(eps, s.Best.Cost); s.Best.Cost != want || s.LowerBound != want {
			t.Fatalf("%v at eps %v: the cost is %v and the bound %v, want %v", spec, eps, s.Best.Cost, s.LowerBound, want)
		}
	}
}

func solveTwo(t *testing.T, spec blockmodel.Spec, eps float64, settings Settings) *Solution {
	t.Helper()
	s, err := Solve(t.Context(), testmodel.New(t, spec), eps, settings)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTwoBlocksWithTinyLinks(t *testing.T) {
	const eps = 0.499999997225
	spec := twoBlockSpec([4]float64{1, 9e-10, 2e-10, 1}, [2]float64{900, 201}, 0.25)
	if s := solveTwo(t, spec, eps, Settings{}); s.Best.Cost != newTwoBlockOracle(spec).cheapest(eps, 6000) || s.Best.Cost != 5601 || !s.Optimal() {
		t.Errorf("%v costs %v with the bound %v", s.Best.Schedule, s.Best.Cost, s.LowerBound)
	}
}

// Block 1 leaves a tenth for 10, block 2 a half for 4, and both at once 0.4 for
// 14. So a factor of 0.0005 is cheapest as three tenths and a half.
func TestTwoBlocksMoveInTurn(t *testing.T) {
	s := solveTwo(t, twoBlockSpec([4]float64{0.1, 0.9, 0.5, 0.5}, [2]float64{10, 4}, 0.5), 0.0005, Settings{})
	if s.Best.Cost != 34 || !s.Optimal() {
		t.Errorf("%v costs %v with the bound %v", s.Best.Schedule, s.Best.Cost, s.LowerBound)
	}
}

// Block 1 alone is cheapest, in two million steps.
func TestTwoBlocksWithALongOptimum(t *testing.T) {
	long.Only(t)
	want := math.Ceil(math.Log(0.2/0.0249) / math.Log1p(1e-6))
	s := solveTwo(t, twoBlockSpec([4]float64{1, 1e-6, 0.5, 0.5}, [2]float64{1e-7, 1}, 0.1), 0.0249, Settings{})
	if s.Best.Cost != want/1e7 || !s.Optimal() {
		t.Errorf("%v costs %v with the bound %v, want %v steps", s.Best.Schedule, s.Best.Cost, s.LowerBound, want)
	}
}

// Block 2 halves the cash at a cost of 1. Block 1 alone would do for about 0.21,
// but in 2.1e10 steps. Three halvings leave 0.025, and block 1 does the rest.
func TestTwoBlocksPastTheStepLimit(t *testing.T) {
	const link, cost, eps = 1e-10, 1e-11, 0.0249999
	steps := func(norm float64) float64 { return math.Ceil(math.Log(norm/eps) / math.Log1p(link)) }
	s := solveTwo(t, twoBlockSpec([4]float64{1, link, 0.5, 0.5}, [2]float64{cost, 1}, 0.1), eps, Settings{})
	bound := cost * steps(0.2)
	if math.Abs(s.Best.Cost-3-cost*steps(0.025)) > 10*cost || s.LowerBound > bound || s.LowerBound < bound-2*cost || s.CutShort {
		t.Errorf("%v costs %v with the bound %v, want the bound %v", s.Best.Schedule, s.Best.Cost, s.LowerBound, bound)
	}
}

// Two steps of one block drop nearly as far as one of both, at the same cost, so
// the 5.8 million steps of power iteration tie with schedules past the limit.
func TestTwoBlocksProveATieWithAnOverlongMix(t *testing.T) {
	long.Only(t)
	const link, eps = 1.2e-6, 1e-6
	want := 2 * math.Ceil(math.Log(1/eps)/(math.Log1p(link)-math.Log1p(-link)))
	if s := solveTwo(t, twoBlockSpec([4]float64{1, link, link, 1}, [2]float64{1, 1}, 0.5), eps, Settings{}); s.Best.Cost != want || !s.Optimal() {
		t.Errorf("the cost is %v and the bound %v, want %v", s.Best.Cost, s.LowerBound, want)
	}
}

func TestTwoBlocksProveNothingOnceStopped(t *testing.T) {
	spec := twoBlockSpec([4]float64{1, 9e-10, 2e-10, 1}, [2]float64{900, 201}, 0.25)
	s := search.New(problem.New(testmodel.New(t, spec), 0.499999997225), search.Limits{Budget: DefaultBudget, Workers: 2})
	if _, err := s.StartFromRules(t.Context()); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	twoblocks.Solve(ctx, s)
	if s.LowerBound > 5601 || s.Done() {
		t.Errorf("the bound is %v, and the cost %v", s.LowerBound, s.Best.Cost)
	}
}
