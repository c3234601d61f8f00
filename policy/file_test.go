package policy

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/fileformat"
	"github.com/greenlight/greenlight/internal/testkit/long"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp"
)

func solve(t rapid.TB, model *blockmodel.Model, eps float64, settings mdp.Settings) *mdp.Solution {
	t.Helper()
	s, err := mdp.Solve(context.Background(), model, eps, settings)
	if err != nil {
		t.Fatal(err)
	}
	s.TableTime, s.States = 0, 0 // not stored
	return s
}

// same compares two solutions, and their tables within the grid.
func same(a, b *mdp.Solution) bool {
	if a.Table != nil && b.Table != nil && a.Table.Grid() == b.Table.Grid() {
		grid := a.Table.Grid()
		for i := range grid.Z1Points * grid.Z2Points {
			action, value := a.Table.At(i/grid.Z2Points, i%grid.Z2Points)
			if otherAction, otherValue := b.Table.At(i/grid.Z2Points, i%grid.Z2Points); action != otherAction || value != otherValue {
				return false
			}
		}
	} else if a.Table != b.Table {
		return false
	}
	return reflect.DeepEqual(a.Model.Spec(), b.Model.Spec()) && a.Eps == b.Eps && a.LowerBound == b.LowerBound &&
		reflect.DeepEqual(a.Best, b.Best) && reflect.DeepEqual(a.Power, b.Power)
}

func roundTrip(t rapid.TB, folder string, want *mdp.Solution) {
	path := filepath.Join(folder, "policy.parquet")
	if err := Write(context.Background(), path, want); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(context.Background(), path); err != nil || !same(got, want) {
		t.Fatalf("read %+v, %v; want %+v", got, err, want)
	}
}

func TestRoundTrip(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		model := testmodel.Draw(t, rapid.SampledFrom([]int{3, 3, 1, 2, 4}).Draw(t, "blocks"))
		settings := mdp.Settings{Z1Points: rapid.IntRange(2, 200).Draw(t, "rows"), Z2Points: rapid.IntRange(3, 40).Draw(t, "columns"), Budget: 1000}
		roundTrip(t, folder, solve(t, model, 1e-3, settings))
	})
}

func TestRoundTripOfSeveralRowGroups(t *testing.T) {
	roundTrip(t, t.TempDir(), solve(t, testmodel.Paper(t), 1e-2, mdp.Settings{Z1Points: 5000}))
}

func fixture(t testing.TB, name string) []byte {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func decodeBytes(t testing.TB, data []byte) (*mdp.Solution, error) {
	return decode(t.Context(), bytes.NewReader(data), int64(len(data)))
}

// Every release must open these files; never write them again. The cost is a
// proved optimum of a separate prototype, and DuckDB gave the table's sums.
func TestVersion1Fixtures(t *testing.T) {
	s, err := decodeBytes(t, fixture(t, "v1-three-blocks.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	if s.Model.String() != testmodel.Paper(t).String() || s.Eps != 1e-8 || s.Best.Cost != 3675 || !s.Optimal() || s.Table.Grid() != (mdp.Grid{Z1Points: 81, Z2Points: 21, Z1Max: 8}) {
		t.Errorf("got %+v", s)
	}
	actions, values := 0, 0.0
	for i := range 81 * 21 {
		action, value := s.Table.At(i/21, i%21)
		actions, values = actions+action, values+float64(value)
	}
	if actions != 5348 || values != 4136185.560180664 {
		t.Errorf("the actions sum to %d and the values to %v", actions, values)
	}
	s, err = decodeBytes(t, fixture(t, "v1-four-blocks.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	want := blockmodel.Spec{
		Sizes: []int{8, 4, 2, 1}, Links: [][]float64{{0.5, 0.1, 0, 0.1}, {0.1, 0.5, 0.1, 0}, {0, 0.1, 0.5, 0.1}, {0.1, 0, 0.1, 0.5}},
		Costs: []float64{8, 4, 2, 1}, Cash: []float64{0.4, -0.1, -0.1, -0.2}, Names: []string{"a", "b", "c", "d"},
	}
	if !reflect.DeepEqual(s.Model.Spec(), want) || s.Table != nil || !s.Best.Converged {
		t.Errorf("got %+v", s)
	}
}

// Every release must open this file; never write it again. Its schedule moves
// blocks 2 and 3 232,415 times, at 300 × 150.006 + 200 × 100.007 a step. Its
// columns crowd where block 3 alone could cancel the cash: (4, 3, −7), or z2 = 10/7.
func TestVersion2Fixture(t *testing.T) {
	s, err := decodeBytes(t, fixture(t, "v2-long-crowded.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	grid := s.Table.Grid()
	if s.Best.Schedule.String() != "{2,3}×232415" || s.Best.Cost != 232415*650032/10.0 || math.Abs(grid.Z2Focus-10.0/7) > 1e-12 || grid.Z2Scale == 0 {
		t.Errorf("%v costs %v, on the grid %+v", s.Best.Schedule, s.Best.Cost, grid)
	}
	roundTrip(t, t.TempDir(), s)
}

// Every release must open this file; never write it again. Each of its 34 nodes
// has 17 links, and as all rows are equal, one step of all blocks ends the run.
func TestVersion3Fixture(t *testing.T) {
	s, err := decodeBytes(t, fixture(t, "v3-many-blocks.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	if schedule := s.Best.Schedule; len(schedule) != 100_002 || schedule[0] != blockmodel.Green(33) || s.Best.Cost != 17*(100_001+34) {
		t.Errorf("%d steps cost %v", len(schedule), s.Best.Cost)
	}
	roundTrip(t, t.TempDir(), s)
}

func TestLowestVersionIsWritten(t *testing.T) {
	for name, want := range map[string]string{"v1-three-blocks.parquet": "1", "v1-four-blocks.parquet": "1", "v2-long-crowded.parquet": "2", "v3-many-blocks.parquet": "3"} {
		s, _ := decodeBytes(t, fixture(t, name))
		if metadata, _ := encodeMetadata(s); metadata[fileformat.VersionKey] != want {
			t.Errorf("%s is written as version %s", name, metadata[fileformat.VersionKey])
		}
	}
}

func TestRefusals(t *testing.T) {
	good := fixture(t, "v1-three-blocks.parquet")
	s, _ := decodeBytes(t, good)
	rewritten := func(key, value string) []byte {
		metadata, _ := encodeMetadata(s)
		metadata[key] = value
		metadata[checksumKey] = checksum(metadata[solutionKey])
		var file bytes.Buffer
		if err := parquet.Write(&file, []point{{}}, &parquet.WriterConfig{KeyValueMetadata: metadata}); err != nil {
			t.Fatal(err)
		}
		return file.Bytes()
	}
	metadata, _ := encodeMetadata(s)
	for want, data := range map[string][]byte{
		"empty or not Parquet":    nil,
		"cut off":                 good[:len(good)/2],
		"fails the checksum":      bytes.Replace(good, []byte(`"p":0.1`), []byte(`"p":0.2`), 1),
		"no Greenlight metadata":  rewritten(fileformat.NameKey, ""),
		`of kind "sweep"`:         rewritten(fileformat.NameKey, "sweep"),
		"version 4, newer":        rewritten(fileformat.VersionKey, "4"),
		"1 rows for a grid":       rewritten(fileformat.VersionKey, "1"),
		"its runs are not":        rewritten(solutionKey, strings.Replace(metadata[solutionKey], `"schedule"`, `"runs":[1,4000000000],"schedule"`, 1)),
		"action 1 of a list of 1": rewritten(solutionKey, strings.Replace(metadata[solutionKey], `"schedule"`, `"runs":[1,4],"actions":[[1]],"schedule"`, 1)),
		"does not replay":         rewritten(solutionKey, strings.Replace(metadata[solutionKey], "[2],", "", 1)),
	} {
		_, err := decodeBytes(t, data)
		testmodel.WantError(t, err, want)
	}
}

func TestAFlippedBitIsRefusedOrHarmless(t *testing.T) {
	good := fixture(t, "v1-three-blocks.parquet")
	want, _ := decodeBytes(t, good)
	stride := 29
	if long.Enabled {
		stride = 7
	}
	for at := 0; at < len(good); at += stride {
		data := bytes.Clone(good)
		data[at] ^= 1 << (at % 8)
		if got, err := decodeBytes(t, data); err == nil && !same(got, want) {
			t.Errorf("damage at byte %d was misread", at)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(fixture(f, "v1-three-blocks.parquet"))
	f.Add(fixture(f, "v1-four-blocks.parquet"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, err := decodeBytes(t, data); err == nil && !s.Model.Replay(s.Best.Schedule, s.Eps).Converged {
			t.Error("accepted a schedule that does not converge")
		}
	})
}

// The checksum keeps FuzzRead away from the header, so this goes in behind it.
func FuzzHeader(f *testing.F) {
	s, _ := decodeBytes(f, fixture(f, "v1-four-blocks.parquet"))
	metadata, _ := encodeMetadata(s)
	f.Add(metadata[solutionKey])
	f.Fuzz(func(t *testing.T, text string) {
		metadata[solutionKey], metadata[checksumKey] = text, checksum(text)
		h, err := decodeHeader(func(key string) (string, bool) { return metadata[key], true })
		if err != nil {
			return
		}
		if s, err := h.solution(); err == nil && !(s.Best.Converged && s.LowerBound <= s.Best.Cost) {
			t.Errorf("accepted %+v", s)
		}
	})
}
