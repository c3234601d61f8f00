package sweep

import (
	"bytes"
	"errors"
	"math"
	"os"
	"reflect"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/greenlight/greenlight/internal/fileformat"
	"github.com/greenlight/greenlight/internal/parquettable"
)

// The first release wrote this folder. It is never to be written again.
const version1 = "testdata/v1"

func fixture(t testing.TB, number int) []byte {
	data, err := os.ReadFile(version1 + "/" + pointName(number))
	must(t, err)
	return data
}

// The costs are the optima of the paper's model, found by a separate branch and
// bound and replayed in rational arithmetic.
func TestVersion1StillOpens(t *testing.T) {
	result, err := Read(t.Context(), version1)
	must(t, err)
	grid := Grid{Sizes: [][]int{{50, 20, 10}}, P: []float64{0.1}, Q: []float64{0.01, 1e-9}, Eps: []float64{1e-3, 1e-14}}
	if !reflect.DeepEqual(result.Grid, grid) || len(result.Points) != 4 {
		t.Fatalf("got %+v", result)
	}
	for i, want := range []struct {
		cost, power float64
		turnpike    bool
	}{{1225, 5010, false}, {4273, 33066, true}, {0, 0, false}} {
		p := result.Points[i]
		if *p.Cost != want.cost || *p.LowerBound != want.cost || !p.Optimal || *p.PowerIterationCost != want.power || p.Turnpike != want.turnpike {
			t.Errorf("point %d is %+v", i+1, p)
		}
	}
	if slow := result.Points[3]; slow.Error == "" || slow.Cost != nil || slow.Schedule != nil {
		t.Errorf("point 4 is %+v", slow)
	}
	alone, err := Read(t.Context(), version1+"/"+pointName(2))
	if err != nil || !reflect.DeepEqual(alone.Points, result.Points[1:2]) {
		t.Errorf("one file gives %+v, %v", alone, err)
	}
}

// The first release wrote this folder too, when a run had at most 100,000 steps.
// Power iteration at point 1, and every rule at point 4, needs more.
func TestVersion1AtItsStepLimitStillOpens(t *testing.T) {
	result, err := Read(t.Context(), "testdata/v1-step-limit")
	must(t, err)
	if p := result.Points; len(p) != 4 || *p[0].Cost != 30.00018 || p[0].PowerIterationCost != nil || p[3].Error == "" {
		t.Errorf("got %+v", p)
	}
}

// This folder is never to be written again. At point 2, each move of block 2
// costs 1 and halves the cash, from 0.2 down to 1e-8.
func TestVersion2StillOpens(t *testing.T) {
	result, err := Read(t.Context(), "testdata/v2")
	must(t, err)
	slow, halves := result.Points[0], result.Points[1]
	if slow.Model != "slow.json" || slow.Q != 1.5e-5 || len(slow.Schedule) <= 100_000 || slow.PowerIterationCost == nil {
		t.Errorf("point 1 has the model %q and %d steps", slow.Model, len(slow.Schedule))
	}
	if halves.Model != "halves.json" || *halves.Cost != 25 || !halves.Optimal || result.Grid.Models[1].Spec.Costs[0] != 100 {
		t.Errorf("point 2 is %+v", halves)
	}
}

// This folder is never to be written again. A block of n of its 91 nodes costs n(0.5n + 0.1(91 − n)).
func TestVersion3StillOpens(t *testing.T) {
	result, err := Read(t.Context(), "testdata/v3")
	must(t, err)
	point, want := result.Points[0], 0.0
	for _, action := range point.Schedule {
		for block, size := range point.Sizes {
			if n := float64(size); action.Has(block) {
				want += n * (0.5*n + 0.1*(91-n))
			}
		}
	}
	if len(point.Sizes) != 13 || want == 0 || math.Abs(*point.Cost-want) > 1e-9*want {
		t.Errorf("the point is %+v, want the cost %v", point, want)
	}
}

func TestAnyDamageIsNoticed(t *testing.T) {
	whole := fixture(t, 1)
	for at := range whole {
		flipped := bytes.Clone(whole)
		flipped[at] ^= 1 << (at % 8)
		for _, data := range [][]byte{flipped, whole[:at]} {
			if _, _, err := decode(data); !errors.Is(err, errDamaged) {
				t.Fatalf("at byte %d of %d: got the error %v", at, len(data), err)
			}
		}
	}
}

// forged returns point 1 with a change, and with a checksum to match.
func forged(t testing.TB, change func(*row, map[string]string)) []byte {
	data := fixture(t, 1)
	table, err := parquettable.Open(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	r, err := parquettable.OnlyRow[row](table)
	must(t, err)
	definition, _ := table.Lookup(definitionKey)
	keys := metadata(definition, 1)
	change(&r, keys)
	data, err = encode(r, keys)
	must(t, err)
	return data
}

func TestStoredNumbersAreChecked(t *testing.T) {
	for name, change := range map[string]func(*row, map[string]string){
		"cost":           func(r *row, _ map[string]string) { *r.Cost-- },
		"no cost":        func(r *row, _ map[string]string) { r.Cost = nil },
		"high bound":     func(r *row, _ map[string]string) { *r.LowerBound++ },
		"unproved":       func(r *row, _ map[string]string) { *r.LowerBound-- },
		"power":          func(r *row, _ map[string]string) { *r.PowerIterationCost++ },
		"saving":         func(r *row, _ map[string]string) { *r.Saving++ },
		"short schedule": func(r *row, _ map[string]string) { r.Schedule = "[[1]]" },
		"bad schedule":   func(r *row, _ map[string]string) { r.Schedule = "[[0]]" },
		"parameter":      func(r *row, _ map[string]string) { r.Q = 0.02 },
		"number":         func(r *row, _ map[string]string) { r.Point = 5 },
		"error":          func(r *row, _ map[string]string) { r.Error = "failed" },
		"empty grid":     func(_ *row, keys map[string]string) { keys[definitionKey] = "{}" },
		"no checksum":    func(_ *row, keys map[string]string) { delete(keys, checksumKey) },
	} {
		if _, _, err := decode(forged(t, change)); !errors.Is(err, errDamaged) {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
	_, _, err := decode(forged(t, func(*row, map[string]string) {}))
	must(t, err)
}

func TestOtherFilesAreNotCalledDamaged(t *testing.T) {
	var foreign bytes.Buffer
	must(t, parquet.Write(&foreign, []struct{ X int }{{1}}))
	for want, data := range map[string][]byte{
		"no Greenlight metadata": foreign.Bytes(),
		`kind "policy"`:          forged(t, func(_ *row, keys map[string]string) { keys[fileformat.NameKey] = "policy" }),
		"upgrade":                forged(t, func(_ *row, keys map[string]string) { keys[fileformat.VersionKey] = "4" }),
	} {
		_, _, err := decode(data)
		wantError(t, err, want)
		if errors.Is(err, errDamaged) {
			t.Errorf("%v: a sweep would overwrite this file", err)
		}
	}
}

// FuzzDecode mends the checksum, or no change would get past it.
func FuzzDecode(f *testing.F) {
	for number := 1; number <= 4; number++ {
		f.Add(fixture(f, number))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		data = bytes.Clone(data)
		place, sum := checksum(data)
		copy(place, sum)
		p, d, err := decode(data)
		if err != nil || p.Error != "" {
			return
		}
		model, err := d.model(p.Number)
		must(t, err)
		if run := model.Replay(p.Schedule, p.Eps); !run.Converged || run.Cost != *p.Cost || *p.LowerBound > run.Cost {
			t.Errorf("accepted %+v", p)
		}
	})
}
