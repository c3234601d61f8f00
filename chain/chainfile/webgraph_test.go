package chainfile_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/greenlight/greenlight/chain/chainfile"
)

const smallProperties = "nodes=6\narcs=10\nwindowsize=7\nminintervallength=4\nzetak=3\ncompressionflags=\n"

// smallWebGraph is coded bit by bit after Boldi and Vigna, The WebGraph Framework I (2004).
func smallWebGraph() []byte {
	bits := strings.ReplaceAll(
		"00110 1 010 011 1 100"+ // degree 5, no reference, one interval from +1 of length 4, the residual +0
			"00101 01 011 010 1"+ // degree 4, like the node before in two blocks: copy 1, skip 1
			"1 1 1"+ // three dead ends
			"010 1 1 0100010", // degree 1, no reference, no interval, the residual -5
		" ", "")
	var packed []byte
	for bits += "0000000"; len(bits) >= 8; bits = bits[8:] {
		b, _ := strconv.ParseUint(bits[:8], 2, 8)
		packed = append(packed, byte(b))
	}
	return packed
}

func readWebGraph(t testing.TB, folder string, graph []byte, properties string) (*chainfile.File, error) {
	t.Helper()
	path := filepath.Join(folder, "g.graph")
	if err := os.WriteFile(path, graph, 0o600); err != nil {
		t.Fatal(err)
	}
	if properties != "" {
		if err := os.WriteFile(filepath.Join(folder, "g.properties"), []byte(properties), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return chainfile.Read(t.Context(), path, settings{})
}

func TestWebGraph(t *testing.T) {
	file, err := readWebGraph(t, t.TempDir(), smallWebGraph(), smallProperties)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := edgeText(file.Graph), "0>0 0>1 0>2 0>3 0>4 1>0 1>2 1>3 1>4 5>0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadWebGraphs(t *testing.T) {
	graph := smallWebGraph()
	for _, c := range []struct {
		graph            []byte
		properties, want string
	}{
		{graph[:3], smallProperties, "g.graph: node 1 of 6...cut off"},
		{graph, smallProperties + "arcs=11\n", "holds 10 arcs"},
		{graph, smallProperties + "nodes=4\n", "damaged"},
		{graph, smallProperties + "nodes=400000000\n", "claims 400000000 nodes"},
		{graph, smallProperties + "arcs=99999999999\n", "g.properties: line 7...limits"},
		{graph, smallProperties + "compressionflags=RESIDUALS_GAMMA\n", "default codes"},
		{graph, "nodes=6\n", "arcs="},
		{append(graph, 0), "", "g.properties is missing"},
	} {
		_, err := readWebGraph(t, t.TempDir(), c.graph, c.properties)
		checkError(t, err, c.want)
	}
}
