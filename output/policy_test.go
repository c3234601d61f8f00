package output

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"codeberg.org/sbinet/npyio/npz"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/mdp"
)

// paperSchedule is an optimal schedule of the paper's model at eps 1e-14, checked in rational arithmetic.
const paperSchedule = "222222222241111111133333353333333353233233332333333333333333333353335333333333"

func paperSpec() blockmodel.Spec { return blockmodel.Spec{Sizes: []int{50, 20, 10}, P: 0.1, Q: 0.01} }

// rulePolicy has the schedule of a simple rule and, for three blocks, a plain table.
func rulePolicy(spec blockmodel.Spec, eps float64) *mdp.Solution {
	model := testchain.Must(blockmodel.New(spec))
	follow := func(rule string) blockmodel.Run { return model.Follow(testchain.Must(model.Rule(rule, 0)), eps) }
	s := &mdp.Solution{Model: model, Eps: eps, Best: follow("block-maxc"), Power: follow("power")}
	if model.Blocks() == 3 {
		s.Table = madeUpTable(mdp.Grid{Z1Points: 15, Z2Points: 9, Z1Max: -math.Log10(eps)}, func(int, int) (int, float32) { return 2, 1 })
	}
	return s
}

var solvePaperModel = sync.OnceValue(func() *mdp.Solution {
	settings := mdp.Settings{Z1Points: 1401, Z2Points: 81, Budget: 1}
	return testchain.Must(mdp.Solve(context.Background(), testchain.Must(blockmodel.New(paperSpec())), 1e-14, settings))
})

// paperPolicy has a real table, on a coarse grid, and the known optimum.
func paperPolicy() *mdp.Solution {
	s := *solvePaperModel()
	s.Best = s.Model.Replay(testchain.Must(s.Model.ParseSchedule(paperSchedule)), s.Eps)
	s.LowerBound = s.Best.Cost
	return &s
}

// madeUpTable sets every point but those of row 0.
func madeUpTable(grid mdp.Grid, point func(row, column int) (action int, value float32)) *mdp.Table {
	table := testchain.Must(mdp.NewTable(grid))
	for column := range grid.Z2Points {
		for row := 1; row < grid.Z1Points; row++ {
			action, value := point(row, column)
			table.Set(row, column, action, value)
		}
	}
	return table
}

func savedPolicy(t *testing.T, name string, s *mdp.Solution, settings PolicySettings) (path string, content []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	if err := SavePolicy(t.Context(), path, s, settings); err != nil {
		t.Fatal(err)
	}
	return path, testchain.Must(os.ReadFile(path))
}

func TestPolicyCSVHoldsTheTable(t *testing.T) {
	t.Parallel()
	s := paperPolicy()
	blocks := []string{"", "1", "2", "3", "1+2", "2+3", "1+3", "1+2+3"} // the paper's a1 to a7
	for name, c := range map[string]struct {
		settings      PolicySettings
		rows, columns int
		first, last   string
	}{
		"whole":       {PolicySettings{}, 1401, 81, "0,-2", "14,2"},
		"both ends":   {PolicySettings{Z1: &Range{0.07, 0.14}, Z2: &Range{-0.1, 0.3}}, 8, 9, "0.07,-0.1", "0.14,0.3"},
		"cut":         {PolicySettings{Z1: &Range{7, math.Inf(1)}, Z2: &Range{-9, -1}, Z1Stride: 100, Z2Stride: 10}, 8, 3, "7,-2", "14,-1"},
		"vast stride": {PolicySettings{Z1Stride: math.MaxInt, Z2Stride: 80}, 1, 2, "0,-2", "0,2"},
	} {
		_, content := savedPolicy(t, "map.csv", s, c.settings)
		records := testchain.Must(csv.NewReader(bytes.NewReader(content)).ReadAll())
		header, records := strings.Join(records[0], ","), records[1:]
		first, last := strings.Join(records[0][:2], ","), strings.Join(records[len(records)-1][:2], ",")
		if header != "z1,z2,action,value,blocks" || len(records) != c.rows*c.columns || first != c.first || last != c.last {
			t.Errorf("%s: header %s, and %d rows from %s to %s", name, header, len(records), first, last)
		}
		for _, record := range records {
			z1, z2 := testchain.Must(strconv.ParseFloat(record[0], 64)), testchain.Must(strconv.ParseFloat(record[1], 64))
			action, value := s.Table.At(int(math.Round(100*z1)), int(math.Round(20*(z2+2))))
			if record[2] != strconv.Itoa(action) || float32(testchain.Must(strconv.ParseFloat(record[3], 32))) != value || record[4] != blocks[action] {
				t.Fatalf("%s: row %v, but the table has action %d and value %v", name, record, action, value)
			}
		}
	}
}

func TestPolicyRefusals(t *testing.T) {
	three, two := paperPolicy(), rulePolicy(blockmodel.Spec{Sizes: []int{50, 10}, P: 0.1, Q: 0.01}, 1e-6)
	for _, c := range []struct {
		solution     *mdp.Solution
		file         string
		settings     PolicySettings
		want         string
		inapplicable bool
	}{
		{three, "a.gif", PolicySettings{}, ".png, .svg, .pdf, .html, .csv or .npz", false},
		{three, "a.png", PolicySettings{View: "pie"}, `unknown view "pie"`, false},
		{three, "a.png", PolicySettings{Z1: &Range{5, 3}}, "window is empty", false},
		{three, "a.png", PolicySettings{Z1: &Range{math.NaN(), 3}}, "window is empty", false},
		{three, "a.html", PolicySettings{Z2: &Range{2, 3}}, "outside the table", false},
		{three, "a.csv", PolicySettings{Z2: &Range{0.01, 0.02}}, "no grid point", false},
		{three, "a.png", PolicySettings{Z1: &Range{0, 1e-300}}, "narrower", false},
		{three, "a.csv", PolicySettings{Z1Stride: -1}, "must be positive", false},
		{three, "a.csv", PolicySettings{View: ViewMap}, "figure", true},
		{three, "a.pdf", PolicySettings{Z2Stride: 2}, "stride", true},
		{three, "a.svg", PolicySettings{View: ViewCost, Z1: &Range{1, 2}}, "window", true},
		{two, "a.png", PolicySettings{View: ViewValue}, "three blocks or more, not 2", true},
		{two, "a.html", PolicySettings{Z1: &Range{1, 2}}, "no map", true},
		{two, "a.csv", PolicySettings{}, "no map", false},
		{nil, "a.png", PolicySettings{}, "incomplete", false},
		{&mdp.Solution{Model: two.Model, Eps: 1e-6}, "a.html", PolicySettings{}, "incomplete", false},
	} {
		folder := t.TempDir()
		err := SavePolicy(t.Context(), filepath.Join(folder, c.file), c.solution, c.settings)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrInapplicable) != c.inapplicable || len(testchain.Must(os.ReadDir(folder))) > 0 {
			t.Errorf("%s with %+v: error %v, want one with %q and no file", c.file, c.settings, err, c.want)
		}
	}
}

func TestPolicyNPZHoldsTheTable(t *testing.T) {
	s := paperPolicy()
	path, _ := savedPolicy(t, "map.npz", s, PolicySettings{Z1: &Range{7, 14}, Z1Stride: 700, Z2Stride: 40})
	archive := testchain.Must(npz.Open(path))
	defer archive.Close()
	var z1, z2 []float64
	var actions []uint8
	var values []float32
	if err := errors.Join(archive.Read("z1.npy", &z1), archive.Read("z2.npy", &z2), archive.Read("action.npy", &actions), archive.Read("value.npy", &values)); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(z1, []float64{7, 14}) || !slices.Equal(z2, []float64{-2, 0, 2}) || !slices.Equal(archive.Header("value.npy").Descr.Shape, []int{2, 3}) {
		t.Fatalf("the axes are %v and %v", z1, z2)
	}
	for i := range 6 {
		if action, value := s.Table.At(700+700*(i/3), 40*(i%3)); int(actions[i]) != action || values[i] != value {
			t.Errorf("point %d has action %d and value %v, want %d and %v", i, actions[i], values[i], action, value)
		}
	}
}

func TestPolicyPageIsTheSameEachTime(t *testing.T) {
	s := paperPolicy()
	_, first := savedPolicy(t, "a.html", s, PolicySettings{})
	if _, second := savedPolicy(t, "a.html", s, PolicySettings{}); !slices.Equal(first, second) {
		t.Error("the two pages differ")
	}
}
