package policy

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/mdp"
)

// MaxLabelledNodes is the most nodes whose labels fit into a policy file.
const MaxLabelledNodes = 20_000_000

// ErrNoLabels is in the error of [ReadLabels] for a policy that was stored without them.
var ErrNoLabels = errors.New("the policy holds no labels")

const labelsKey = "greenlight.labels"

// storedLabels lists the nodes in the order of their names, so that it suits the graph however its file is sorted.
type storedLabels struct {
	Nodes int `json:"nodes"`
	// Names is the CRC-32 of the names in that order, each followed by a zero byte.
	Names string `json:"names_checksum"`
	// Blocks is a byte for each node, compressed by zlib, which has a checksum of its own.
	Blocks []byte `json:"blocks"`
}

func inOrderOfNames(g *chain.Graph) (nodes []int, checksum string) {
	names := make([]string, g.Nodes())
	nodes = make([]int, g.Nodes())
	for node := range nodes {
		nodes[node], names[node] = node, g.Name(node)
	}
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Or(strings.Compare(names[a], names[b]), a-b) })
	var sum uint32
	for _, node := range nodes {
		sum = crc32.Update(sum, crc32.IEEETable, append([]byte(names[node]), 0))
	}
	return nodes, fmt.Sprintf("%08x", sum)
}

// WriteWithLabels is [Write] for a model that was fitted to g, whose node i lies in block labels[i], from 0.
func WriteWithLabels(ctx context.Context, path string, s *mdp.Solution, g *chain.Graph, labels []int) error {
	switch {
	case g.Nodes() > MaxLabelledNodes:
		return fmt.Errorf("the graph has %d nodes, past the limit of %d for labels in a policy file", g.Nodes(), MaxLabelledNodes)
	case len(labels) != g.Nodes() || slices.ContainsFunc(labels, func(block int) bool { return block < 0 || block >= s.Model.Blocks() }):
		return fmt.Errorf("the labels must put each of %d nodes in one of %d blocks", g.Nodes(), s.Model.Blocks())
	}
	nodes, names := inOrderOfNames(g)
	blocks := make([]byte, len(nodes))
	for i, node := range nodes {
		blocks[i] = byte(labels[node])
	}
	var packed bytes.Buffer
	compressor := zlib.NewWriter(&packed)
	_, writeErr := compressor.Write(blocks)
	closeErr := compressor.Close()
	text, textErr := json.Marshal(storedLabels{len(nodes), names, packed.Bytes()})
	metadata, err := encodeMetadata(s)
	if err := cmp.Or(writeErr, closeErr, textErr, err); err != nil {
		return err
	}
	metadata[labelsKey] = string(text)
	return write(ctx, path, s, metadata)
}

// ReadLabels returns the block of each node of g, from a policy that [WriteWithLabels] stored.
// g must have the same node names as it had then, in any order.
func ReadLabels(path string, g *chain.Graph) (labels []int, err error) {
	err = withFile(path, func(data io.ReaderAt, size int64) error {
		file, err := openParquet(data, size)
		if err != nil {
			return err
		}
		h, err := decodeHeader(file.Lookup)
		if err != nil {
			return err
		}
		text, found := file.Lookup(labelsKey)
		if !found {
			return ErrNoLabels
		}
		labels, err = decodeLabels(text, g, len(h.Model.Sizes))
		return err
	})
	return labels, err
}

func decodeLabels(text string, g *chain.Graph, blocks int) ([]int, error) {
	var stored storedLabels
	if err := json.Unmarshal([]byte(text), &stored); err != nil {
		return nil, damaged(err)
	}
	if stored.Nodes != g.Nodes() {
		return nil, fmt.Errorf("its labels are for a graph of %d nodes, and this one has %d", stored.Nodes, g.Nodes())
	}
	nodes, names := inOrderOfNames(g)
	if stored.Names != names {
		return nil, errors.New("its labels are for a graph whose nodes have other names")
	}
	unpacker, err := zlib.NewReader(bytes.NewReader(stored.Blocks))
	if err != nil {
		return nil, damaged(err)
	}
	unpacked, err := io.ReadAll(io.LimitReader(unpacker, int64(len(nodes))+1))
	if err != nil || len(unpacked) != len(nodes) || slices.ContainsFunc(unpacked, func(block byte) bool { return int(block) >= blocks }) {
		return nil, damaged(cmp.Or(err, errors.New("its labels do not put each node in a block")))
	}
	labels := make([]int, len(nodes))
	for i, node := range nodes {
		labels[node] = int(unpacked[i])
	}
	return labels, nil
}
