package output

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/mdp"
)

// The public policy, asked about each row's own cash, is the reference.
func TestTheSliceIsThePolicyThroughTheChosenStep(t *testing.T) {
	const step, stride = 5, 97
	s := rulePolicy(blockmodel.Spec{Sizes: []int{300, 2000, 800, 100}, P: 0.05, Q: 0.001}, 1e-4)
	path := filepath.Join(t.TempDir(), "slice.csv")
	if err := SavePolicy(t.Context(), path, s, PolicySettings{Step: new(step), Axes: &[2]int{2, 3}}); err != nil {
		t.Fatal(err)
	}
	rows := testchain.Must(csv.NewReader(bytes.NewReader(testchain.Must(os.ReadFile(path)))).ReadAll())
	if got := strings.Join(rows[0], ","); got != "x,y,action,value,cash_1,cash_2,cash_3,cash_4" {
		t.Fatalf("the header is %s", got)
	}
	policy := testchain.Must(mdp.NewPolicy(s.Model, s.Eps))
	chosen, passesThrough, actions := testchain.Must(policy.Positions(s.Best.Cash[step])), false, map[string]bool{}
	for i, row := range rows[1:] {
		var numbers []float64
		for _, cell := range row {
			numbers = append(numbers, testchain.Must(strconv.ParseFloat(cell, 64)))
		}
		cash, want := numbers[4:], []float64{chosen[0], 0, numbers[0], numbers[1]}
		passesThrough = passesThrough || floats.EqualApprox(cash, s.Best.Cash[step], 1e-12)
		if got := testchain.Must(policy.Positions(cash)); !floats.EqualApprox(got, want, 1e-9) {
			t.Fatalf("row %v stands at %v, want %v", row, got, want)
		}
		if i%stride == 0 {
			actions[row[2]] = true
			if want := testchain.Must(policy.Action(cash)); row[2] != want.String() {
				t.Errorf("row %v should move block %v", row, want)
			}
		}
	}
	if !passesThrough || len(actions) < 3 {
		t.Errorf("it passes through the step: %v; its actions are %v", passesThrough, actions)
	}
}

// A block's position is what it has still to move over its stationary probability, which with one p
// and q is in proportion to its links. So each stands off from the meeting point by what the run moves of it.
func TestPositionsAreWhatIsStillToMove(t *testing.T) {
	s := testchain.Must(newScene(rulePolicy(blockmodel.Spec{Sizes: []int{20, 50, 10, 30}, P: 0.1, Q: 0.01}, 1e-12), PolicySettings{}, ""))
	curves := s.newPositionCurves()
	for block, got := range curves.positions[0] {
		moved := 0.0
		for step, action := range s.Best.Schedule {
			if action.Has(block) {
				moved += s.Best.Cash[step][block]
			}
		}
		if want := moved * s.Model.Cost(s.Model.All()) / s.Model.Cost(blockmodel.Green(block)); math.Abs(got-want) > 1e-9 {
			t.Errorf("block %d starts at %v, want %v", block+1, got, want)
		}
	}
}
