package sweep

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/greenlight/greenlight/mdp"
)

func smallGrid() Grid {
	return Grid{Sizes: [][]int{{50, 20}, {10, 40}}, P: []float64{0.1}, Q: []float64{0.01, 0.02, 0.1}, Eps: []float64{1e-3, 1e-6}}
}

func mustRun(t *testing.T, grid Grid, settings Settings) *Result {
	t.Helper()
	result, err := Run(t.Context(), grid, settings)
	must(t, err)
	return result
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		files[entry.Name()] = string(data)
	}
	return files
}

func wantSingleRun(t *testing.T, dir string) {
	t.Helper()
	single := t.TempDir()
	want := mustRun(t, smallGrid(), Settings{Dir: single})
	got, err := Read(t.Context(), dir)
	must(t, err)
	if !reflect.DeepEqual(got.Points, want.Points) || !reflect.DeepEqual(contents(t, dir), contents(t, single)) {
		t.Error("the folder differs from that of a single run")
	}
}

// With two blocks each action multiplies the cash by a constant (section 4 of the
// paper), so the optimum is the cheapest of all counts of the three actions.
func twoBlockCosts(point Point) (optimum, power float64) {
	a, b := float64(point.Sizes[0]), float64(point.Sizes[1])
	degreeA, degreeB := a*point.P+b*point.Q, b*point.P+a*point.Q
	stayA, stayB := a*point.P/degreeA, b*point.P/degreeB
	start := 2 * math.Abs(b*(1-stayB)-a*(1-stayA)) / (a + b)
	powerSteps := func(cash float64) float64 { return max(0, math.Ceil(math.Log(point.Eps/cash)/math.Log(stayA+stayB-1))) }
	optimum = math.Inf(1)
	for i := 0.0; i < 200; i++ {
		for j := 0.0; j < 200; j++ {
			both := powerSteps(start * math.Pow(stayA, i) * math.Pow(stayB, j))
			optimum = min(optimum, (i+both)*a*degreeA+(j+both)*b*degreeB)
		}
	}
	return optimum, powerSteps(start) * (a*degreeA + b*degreeB)
}

func TestPointsMatchClosedForms(t *testing.T) {
	grid := smallGrid()
	points := mustRun(t, grid, Settings{}).Points
	for _, sizes := range grid.Sizes {
		for _, q := range grid.Q {
			for _, eps := range grid.Eps {
				p := points[0]
				points = points[1:]
				if !slices.Equal(p.Sizes, sizes) || p.Q != q || p.Eps != eps || !p.Optimal || p.Turnpike {
					t.Fatalf("got %+v, want the optimum at %v, %v, %v", p, sizes, q, eps)
				}
				if q == p.P { // the uniform start is stationary
					if *p.Cost != 0 || p.Saving != nil {
						t.Errorf("point %d: cost %v, saving %v", p.Number, *p.Cost, p.Saving)
					}
				} else if cost, power := twoBlockCosts(p); math.Abs(*p.Cost-cost)+math.Abs(*p.PowerIterationCost-power)+math.Abs(*p.Saving-power/cost) > 1e-8 {
					t.Errorf("point %d: got %v and %v, want %v and %v", p.Number, *p.Cost, *p.PowerIterationCost, cost, power)
				}
			}
		}
	}
}

func TestRepeatedValuesCountOnce(t *testing.T) {
	grid := Grid{Sizes: [][]int{{5, 2}, {5, 2}}, P: []float64{0.1}, Q: []float64{0.02, 0.01, 0.02}, Eps: []float64{1e-3}}
	if result := mustRun(t, grid, Settings{}); len(result.Points) != 2 || result.Points[1].Q != 0.01 || grid.Q[2] != 0.02 {
		t.Errorf("got %+v from %v", result, grid)
	}
}

func TestEverythingIsCheckedBeforeAnyWork(t *testing.T) {
	many, _ := ParseValues("0.1:0.9:400")
	for want, spoil := range map[string]func(*Grid, *Settings){
		"q 0: q is 0":                func(g *Grid, _ *Settings) { g.Q = append(g.Q, 0) },
		"p is NaN":                   func(g *Grid, _ *Settings) { g.P = append(g.P, math.NaN()) },
		"eps is 1e-20":               func(g *Grid, _ *Settings) { g.Eps = append(g.Eps, 1e-20) },
		"sizes 5,0, p 0.1":           func(g *Grid, _ *Settings) { g.Sizes = append(g.Sizes, []int{5, 0}) },
		"65 blocks, past":            func(g *Grid, _ *Settings) { g.Sizes = append(g.Sizes, slices.Repeat([]int{3}, 65)) },
		"either whole models":        func(g *Grid, _ *Settings) { g.Models = []Model{{Name: "a"}} },
		`in model "a": sizes`:        func(g *Grid, _ *Settings) { *g = Grid{Models: []Model{{Name: "a"}}, Eps: g.Eps} },
		"model 1 has no name":        func(g *Grid, _ *Settings) { *g = Grid{Models: []Model{{}}, Eps: g.Eps} },
		"no value of p":              func(g *Grid, _ *Settings) { g.P = nil },
		"640000 points":              func(g *Grid, _ *Settings) { g.P, g.Q = many, many },
		"q: it is past the limit of": func(g *Grid, _ *Settings) { g.Q = slices.Repeat(many, 3) },
		"no shard 3 of 2":            func(_ *Grid, s *Settings) { s.Shard, s.Shards = 3, 2 },
		"no shard 0 of 2":            func(_ *Grid, s *Settings) { s.Shards = 2 },
		"z2 points":                  func(_ *Grid, s *Settings) { s.Search.Z2Points = 2 },
		"negative":                   func(_ *Grid, s *Settings) { s.Search.Budget = -1 },
	} {
		grid, settings := smallGrid(), Settings{Dir: filepath.Join(t.TempDir(), "runs")}
		spoil(&grid, &settings)
		_, err := Run(t.Context(), grid, settings)
		wantError(t, err, want)
		if _, err := os.Stat(settings.Dir); err == nil {
			t.Errorf("%s: the folder was made", want)
		}
	}
}

func TestSlowPointLosesNoOther(t *testing.T) {
	grid := Grid{Sizes: [][]int{{50, 20}}, P: []float64{0.1}, Q: []float64{1e-9, 0.01}, Eps: []float64{1e-12}}
	settings := Settings{Dir: t.TempDir()}
	first := mustRun(t, grid, settings)
	if slow := first.Points[0]; !strings.Contains(slow.Error, "too slowly") || slow.Cost != nil || slow.Optimal || !first.Points[1].Optimal {
		t.Fatalf("got %+v", first.Points)
	}
	if again := mustRun(t, grid, settings); again.Solved != 0 || !reflect.DeepEqual(again.Points, first.Points) {
		t.Errorf("the second run gave %+v", again)
	}
}

// Version 1 would lose the cost of power iteration on this nearly periodic model.
func TestLongPowerIterationIsStored(t *testing.T) {
	grid, dir := Grid{Sizes: [][]int{{5, 3}}, P: []float64{5e-5}, Q: []float64{1}, Eps: []float64{1e-8}}, t.TempDir()
	want := mustRun(t, grid, Settings{Dir: dir})
	got, err := Read(t.Context(), dir)
	must(t, err)
	if !reflect.DeepEqual(got.Points, want.Points) || *got.Points[0].PowerIterationCost < 30*100_000 {
		t.Errorf("read %+v, want %+v", got.Points, want.Points)
	}
}

func TestInterruptedSearchIsNotStored(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	grid := Grid{Sizes: [][]int{{50, 20}, {60, 40, 25, 15, 8}}, P: []float64{0.1}, Q: []float64{0.01}, Eps: []float64{1e-10}}
	reports := 0
	settings := Settings{Dir: t.TempDir(), Progress: func(stage string, _ float64) {
		if stage == "point 2 of 2" {
			reports++
			if reports == 2 { // the first comes before the search
				cancel()
			}
		}
	}}
	result, err := Run(ctx, grid, settings)
	if files := contents(t, settings.Dir); !errors.Is(err, context.Canceled) || len(result.Points) != 1 || len(files) != 2 || files[pointName(1)] == "" {
		t.Errorf("got %v, %+v and %d files", err, result, len(files))
	}
}

func TestSimultaneousShardsGiveASingleRun(t *testing.T) {
	for _, shards := range []int{2, 5, 15} {
		dir := filepath.Join(t.TempDir(), "new", "runs")
		var group sync.WaitGroup
		for shard := 1; shard <= shards; shard++ {
			group.Go(func() {
				result, err := Run(t.Context(), smallGrid(), Settings{Dir: dir, Shard: shard, Shards: shards, Search: mdp.Settings{Workers: shard}})
				if want := (12 - shard + shards) / shards; err != nil || result.Solved != want {
					t.Errorf("shard %d of %d: got %+v, %v; want %d points", shard, shards, result, err, want)
				}
			})
		}
		group.Wait()
		wantSingleRun(t, dir)
	}
}

func TestOneOfSimultaneousSweepsGetsTheFolder(t *testing.T) {
	const rivals = 6
	for range 10 {
		dir, errs := t.TempDir(), make([]error, rivals)
		var group sync.WaitGroup
		for i := range rivals {
			group.Go(func() {
				_, errs[i] = Run(t.Context(), smallGrid(), Settings{Dir: dir, Shard: i + 1, Shards: rivals, Search: mdp.Settings{Seed: uint64(i)}})
			})
		}
		group.Wait()
		errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil })
		if len(errs) != rivals-1 {
			t.Fatalf("%d of %d sweeps were refused", len(errs), rivals)
		}
		for _, err := range errs {
			wantError(t, err, "other settings", "seed")
		}
	}
}

func TestOtherSettingsAreRefusedByName(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, smallGrid(), Settings{Dir: dir, Shard: 1, Shards: 2})
	for _, witness := range []string{claimName, pointName(1)} {
		before := contents(t, dir)
		for want, change := range map[string]func(*Grid, *mdp.Settings){
			"sizes [50 20],[10 40], not [50 20]": func(g *Grid, _ *mdp.Settings) { g.Sizes = g.Sizes[:1] },
			"p 0.1, not 0.1,0.2":                 func(g *Grid, _ *mdp.Settings) { g.P = append(g.P, 0.2) },
			"q 0.01,0.02,0.1, not 0.01,0.03,0.1": func(g *Grid, _ *mdp.Settings) { g.Q[1] = 0.03 },
			"eps 0.001,1e-06, not 1e-06,0.001":   func(g *Grid, _ *mdp.Settings) { slices.Reverse(g.Eps) },
			"z1_points 14000, not 50":            func(_ *Grid, s *mdp.Settings) { s.Z1Points = 50 },
			"z2_points 321, not 51":              func(_ *Grid, s *mdp.Settings) { s.Z2Points = 51 },
			"no_table false, not true":           func(_ *Grid, s *mdp.Settings) { s.NoTable = true },
			", not 1234":                         func(_ *Grid, s *mdp.Settings) { s.Budget = 1234 },
			"time limit 0s, not 1s":              func(_ *Grid, s *mdp.Settings) { s.TimeLimit = time.Second },
			"gap 0, not 0.1":                     func(_ *Grid, s *mdp.Settings) { s.Gap = 0.1 },
			"seed 0, not 7":                      func(_ *Grid, s *mdp.Settings) { s.Seed = 7 },
		} {
			grid, settings := smallGrid(), Settings{Dir: dir, Shard: 2, Shards: 2}
			change(&grid, &settings.Search)
			_, err := Run(t.Context(), grid, settings)
			wantError(t, err, filepath.Join(dir, witness), want)
		}
		if !reflect.DeepEqual(contents(t, dir), before) {
			t.Error("a refused sweep changed the folder")
		}
		must(t, os.RemoveAll(filepath.Join(dir, claimName)))
	}
	mustRun(t, smallGrid(), Settings{Dir: dir, Search: mdp.Settings{Z1Points: mdp.DefaultZ1Points, Budget: mdp.DefaultBudget}})
	wantSingleRun(t, dir)
}

func TestDamagedPointsAreNamedAndSolvedAgain(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, smallGrid(), Settings{Dir: dir})
	files := contents(t, dir)
	for number, text := range map[int]string{2: "", 3: files[pointName(3)][:900], 4: files[pointName(1)]} {
		must(t, os.WriteFile(filepath.Join(dir, pointName(number)), []byte(text), 0o666))
	}
	_, err := Read(t.Context(), dir)
	wantError(t, err, pointName(2), "damaged")
	result := mustRun(t, smallGrid(), Settings{Dir: dir})
	if result.Solved != 3 || len(result.Damaged) != 3 {
		t.Fatalf("solved %d, and named %v", result.Solved, result.Damaged)
	}
	wantError(t, errors.Join(result.Damaged...), pointName(2), pointName(3), pointName(4))
	wantSingleRun(t, dir)
}

func TestStrangersAreRefusedAndKept(t *testing.T) {
	other := t.TempDir()
	mustRun(t, smallGrid(), Settings{Dir: other, Search: mdp.Settings{Seed: 1}})
	stranger := contents(t, other)[pointName(1)]
	for name, want := range map[string]string{pointName(1): "other settings", "all.parquet": "not a point", ".hidden.parquet": "not a point", pointName(13): "point", claimName: "does not describe a sweep"} {
		dir := t.TempDir()
		mustRun(t, smallGrid(), Settings{Dir: dir})
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(stranger), 0o666))
		_, runErr := Run(t.Context(), smallGrid(), Settings{Dir: dir})
		_, readErr := Read(t.Context(), dir)
		wantError(t, runErr, name, want)
		wantError(t, readErr, name)
		if contents(t, dir)[name] != stranger {
			t.Errorf("%s was overwritten", name)
		}
	}
}
