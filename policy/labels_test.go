package policy

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp"
)

// pathOf links the named nodes in a line.
func pathOf(names ...string) *chain.Graph {
	var b chain.Builder
	for node := range len(names) - 1 {
		b.Add(node, node+1, 1)
	}
	return testchain.Must(b.Graph(len(names), func(node int) string { return names[node] }))
}

// Every release must open this file; never write it again. It was stored for the nodes b, a, 10, 9 in the blocks 0, 1, 1, 0.
func TestStoredLabelsFollowTheNames(t *testing.T) {
	const path = "testdata/v1-labels.parquet"
	if got, err := ReadLabels(path, pathOf("9", "10", "b", "a")); err != nil || !slices.Equal(got, []int{0, 1, 0, 1}) {
		t.Errorf("got %v, %v", got, err)
	}
	for want, g := range map[string]*chain.Graph{"of 4 nodes, and this one has 2": pathOf("a", "b"), "other names": pathOf("9", "10", "b", "c")} {
		_, err := ReadLabels(path, g)
		testmodel.WantError(t, err, want)
	}
	if _, err := ReadLabels("testdata/v1-four-blocks.parquet", pathOf("a", "b")); !errors.Is(err, ErrNoLabels) {
		t.Errorf("a file without labels gives %v", err)
	}
}

func TestLabelsAreWrittenBesideThePolicy(t *testing.T) {
	path, g, labels := filepath.Join(t.TempDir(), "p.parquet"), pathOf("z", "y", "x"), []int{1, 0, 1}
	want := solve(t, testmodel.New(t, blockmodel.Spec{Sizes: []int{1, 2}, P: 0.5, Q: 0.1}), 1e-3, mdp.Settings{})
	testmodel.WantError(t, WriteWithLabels(t.Context(), path, want, g, []int{0, 1, 2}), "one of 2 blocks")
	if err := WriteWithLabels(t.Context(), path, want, g, labels); err != nil {
		t.Fatal(err)
	}
	if got := testchain.Must(ReadLabels(path, g)); !slices.Equal(got, labels) || !same(testchain.Must(Read(t.Context(), path)), want) {
		t.Errorf("the labels read back as %v", got)
	}
}

func TestDamagedLabelsAreRefusedOrHarmless(t *testing.T) {
	good, g := fixture(t, "v1-labels.parquet"), pathOf("b", "a", "10", "9")
	text, _ := testchain.Must(openParquet(bytes.NewReader(good), int64(len(good)))).Lookup(labelsKey)
	for at := range 8 * len(text) {
		flipped := []byte(text)
		flipped[at/8] ^= 1 << (at % 8)
		if got, err := decodeLabels(string(flipped), g, 2); err == nil && !slices.Equal(got, []int{0, 1, 1, 0}) {
			t.Errorf("damage at bit %d was misread as %v", at, got)
		}
	}
	_, err := decodeLabels(text, g, 1)
	testmodel.WantError(t, err, "do not put each node in a block")
}
