package main

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"
)

// gonumArgument makes this program act as the peer that runs gonum.
const gonumArgument = "serve-gonum"

// adjacency has the methods that PageRankSparse calls. gonum's own graph types
// would drop self-loops or repeated edges.
type adjacency struct {
	graph.Directed
	out [][]graph.Node
}

func (a adjacency) Nodes() graph.Nodes {
	return iterator.NewImplicitNodes(0, len(a.out), func(id int) graph.Node { return simple.Node(id) })
}

func (a adjacency) From(id int64) graph.Nodes { return iterator.NewOrderedNodes(a.out[id]) }

// serveGonum is a peer as timePeer describes it.
func serveGonum(out io.Writer, args []string) error {
	var nodes, runs int
	var damping, tol float64
	if _, err := fmt.Sscan(strings.Join(args, " "), &nodes, &damping, &tol, &runs); err != nil {
		return err
	}
	edges, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	g := adjacency{out: make([][]graph.Node, nodes)}
	for ; len(edges) >= 8; edges = edges[8:] {
		from, to := binary.NativeEndian.Uint32(edges), binary.NativeEndian.Uint32(edges[4:])
		g.out[from] = append(g.out[from], simple.Node(to))
	}
	for range runs {
		began := time.Now()
		// gonum stops on the 2-norm of a step, and this value ensures tol in the 1-norm.
		ranks := network.PageRankSparse(g, damping, tol/math.Sqrt(float64(nodes)))
		record := []float64{time.Since(began).Seconds()}
		for node := range nodes {
			record = append(record, ranks[int64(node)])
		}
		if err := binary.Write(out, binary.NativeEndian, record); err != nil {
			return err
		}
	}
	return nil
}
