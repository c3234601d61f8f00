package chainfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/greenlight/greenlight/chain"
)

// Format names a file format.
type Format string

// The formats. The empty Format stands for whichever the file turns out to have.
const (
	EdgeList      Format = "edges"     // an edge on each line
	Matrix        Format = "matrix"    // a square table of probabilities or rates
	Counts        Format = "counts"    // a square table of weights, whatever its rows sum to
	AdjacencyList Format = "adjacency" // a node and its successors on each line
	MatrixMarket  Format = "mtx"
	WebGraph      Format = "webgraph" // BV, with its .properties file beside it
	Transitions   Format = "tra"      // of PRISM or Storm
	Parquet       Format = "parquet"  // an edge in each row
)

// Formats returns every Format.
func Formats() []Format {
	return []Format{EdgeList, Matrix, Counts, AdjacencyList, MatrixMarket, WebGraph, Transitions, Parquet}
}

// Settings say how to read a file. The zero value reads it as it stands.
type Settings struct {
	// Format overrides detection.
	Format Format
	// Columns picks an edge table's source, target and, if there are three,
	// weight. Each is a name in the header or a position counted from 1.
	Columns []string
	// Transpose reverses every edge.
	Transpose bool
	// Undirected makes every edge run both ways. A self-loop stays one edge.
	Undirected bool
	// LargestComponent keeps only the largest strong component.
	LargestComponent bool
	// Rates says that the weights are the rates of a continuous-time chain,
	// with or without the negative diagonal of its generator.
	Rates bool
	// Progress, if not nil, is told how much of a file of known size has been read.
	Progress func(stage string, fraction float64)
}

// File is what a file held.
type File struct {
	// Graph has the weights as written: a walk on it divides them by their sum at each node.
	Graph  *chain.Graph
	Format Format
	// Rates marks a continuous-time chain. Graph then holds its off-diagonal rates.
	Rates bool
	// Notes are for the user: what was read, then each choice that was made on the way.
	Notes []string
}

// Read reads the graph or chain in the file at path.
func Read(ctx context.Context, path string, s Settings) (*File, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Decode(ctx, file, path, s)
}

// Decode is Read for a stream. The name goes into messages, and its extension
// helps to tell the format. A WebGraph's .properties file is sought beside it.
func Decode(ctx context.Context, r io.Reader, name string, s Settings) (*File, error) {
	if s.Format != "" && !slices.Contains(Formats(), s.Format) {
		return nil, fmt.Errorf("unknown format %q; the formats are %v", s.Format, Formats())
	}
	if n := len(s.Columns); n == 1 || n > 3 {
		return nil, errors.New("--columns takes two or three columns: source, target and weight")
	}
	in := &input{ctx: ctx, source: r, size: sizeOf(r), progress: s.Progress}
	c := &collector{Settings: s, name: name}
	if err := c.read(in); err != nil {
		return nil, inFile(name, err)
	}
	file, err := c.finish()
	return file, inFile(name, err)
}

func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}

func open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder, not a file", path)
	}
	return os.Open(path)
}

// input reports progress, and stops when its context ends.
type input struct {
	ctx        context.Context
	source     io.Reader
	size, done int64 // size is 0 if unknown
	progress   func(stage string, fraction float64)
}

func (in *input) Read(p []byte) (int, error) {
	if err := in.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := in.source.Read(p)
	in.done += int64(n)
	if in.progress != nil && in.size > 0 {
		in.progress("reading", min(1, float64(in.done)/float64(in.size)))
	}
	return n, err
}

func (in *input) buffered() *bufio.Reader { return bufio.NewReaderSize(in, 32<<10) }

func sizeOf(r io.Reader) int64 {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}
