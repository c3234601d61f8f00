package valueiteration

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/long"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

var quietly = Settings{Workers: 2, Progress: func(float64) {}}

// The paper's grid.
const paperRows, paperColumns = 14000, 321

func tableOf(t *testing.T, model *blockmodel.Model, grid Grid) *Table {
	table, err := Solve(t.Context(), problem.New(model, math.Pow(10, -grid.Z1Max)), grid, quietly)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// A separate prototype of the same scheme gave 4,410 and 4,672.
func TestPaperTable(t *testing.T) {
	model := testmodel.Paper(t)
	table := tableOf(t, model, Grid{Z1Points: paperRows, Z2Points: paperColumns, Z1Max: 14})
	if value := table.ValueAt(blockmodel.Coordinates(model.Start(), 1e-14)); math.Abs(value-4410) > 1 {
		t.Errorf("the value at the start is %v", value)
	}
	if run := model.Follow(table.Rule(1e-14), 1e-14); !run.Converged || run.Cost != 4672 {
		t.Errorf("the bare table costs %v", run.Cost)
	}
}

// Here no single step drops a row, and power iteration is the yardstick.
func TestStepsSmallerThanARow(t *testing.T) {
	model := testmodel.New(t, blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.5, Q: 0.0005})
	table := tableOf(t, model, Grid{Z1Points: 100, Z2Points: 81, Z1Max: 4})
	power, _ := model.Rule("power", 0)
	if run, most := model.Follow(table.Rule(1e-4), 1e-4), model.Follow(power, 1e-4).Cost/2; !run.Converged || run.Cost > most {
		t.Errorf("the bare table costs %v, want at most %v", run.Cost, most)
	}
}

// The costs are the best that a separate prototype knew.
func TestBareTableOfLargeModels(t *testing.T) {
	cases := []struct {
		sizes           []int
		p, q, eps, cost float64
	}{
		{[]int{3000, 2000, 150}, 0.05, 2e-4, 1e-11, 57922900},
		{[]int{150, 3000, 2000}, 0.05, 2e-4, 1e-11, 57922900},
		{[]int{2000, 150, 3000}, 0.05, 2e-4, 1e-11, 57922900},
		{[]int{10000, 1000, 100}, 0.01, 1e-5, 1e-12, 21412344},
		{[]int{5000, 3000, 2000}, 0.02, 1e-4, 1e-10, 171487500},
		{[]int{100000, 5000, 200}, 0.001, 1e-6, 1e-10, 21475380},
		{[]int{2000, 100, 50}, 0.5, 0.002, 1e-14, 2203620},
		{[]int{500, 200, 100}, 0.3, 1e-4, 1e-10, 241175079},
	}
	if !long.Enabled {
		cases = cases[:4]
	}
	for _, c := range cases {
		model := testmodel.New(t, blockmodel.Spec{Sizes: c.sizes, P: c.p, Q: c.q})
		table := tableOf(t, model, Grid{Z1Points: 3000, Z2Points: paperColumns, Z1Max: -math.Log10(c.eps)})
		run, value := model.Trial(table.Rule(c.eps), c.eps), table.ValueAt(blockmodel.Coordinates(model.Start(), c.eps))
		if !run.Converged || run.Cost > 1.03*c.cost || math.Abs(value/c.cost-1) > 0.03 {
			t.Errorf("%v: the bare table costs %v and expects %v, against %v", model, run.Cost, value, c.cost)
		}
	}
}

func TestCrowdedColumnsRiseAndAreFoundAgain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		grid := Grid{Z2Points: rapid.IntRange(4, 400).Draw(t, "columns"), Z2Focus: rapid.Float64Range(-2, 2).Draw(t, "focus"), Z2Scale: rapid.Float64Range(minZ2Scale, 1).Draw(t, "scale")}
		var z2 []float64
		for column := range grid.Z2Points {
			z2 = append(z2, grid.Z2(column))
			if grid.Column(z2[column]) != column || (column > 0 && z2[column] <= z2[column-1]) {
				t.Fatalf("column %d is at %v, where column %d is nearest", column, z2[column], grid.Column(z2[column]))
			}
		}
		if z2[0] != -2 || z2[len(z2)-1] != 2 || !slices.Contains(z2, -1) || !slices.Contains(z2, 1) {
			t.Fatalf("the columns are at %v", z2)
		}
	})
}

// A policy file holds only finite values that are not negative.
func TestFineTableIsFiniteOnExtremeModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spec := blockmodel.Spec{Sizes: []int{1, 1, 1}}
		for block := range 3 {
			links := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1e-15, 1e-6, 0.01, 1}), 3, 3).Draw(t, "links")
			links[(block+1)%3] = max(links[(block+1)%3], 1e-15)
			spec.Links = append(spec.Links, links)
			spec.Costs = append(spec.Costs, rapid.SampledFrom([]float64{1e-15, 1, 1e27}).Draw(t, "cost"))
		}
		p := problem.New(testmodel.New(t, spec), 1e-9)
		grid := crowded(p, Grid{Z1Points: rapid.IntRange(2, 60).Draw(t, "rows"), Z2Points: rapid.IntRange(3, 20).Draw(t, "columns"), Z1Max: 9})
		table, err := fineTable(t.Context(), p, grid, quietly)
		if err != nil {
			t.Fatal(err)
		}
		for i := range grid.Z1Points * grid.Z2Points {
			if _, value := table.At(i/grid.Z2Points, i%grid.Z2Points); !(value >= 0 && value <= math.MaxFloat32) {
				t.Fatalf("point %d has the value %v", i, value)
			}
		}
	})
}
