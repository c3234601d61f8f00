package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
)

//go:embed peers.py
var pythonPeers string

func inPython(method string) func(problem, options) (timing, error) {
	return func(p problem, o options) (timing, error) {
		if err := exec.Command(o.python, "-c", "import igraph, numpy, scipy").Run(); err != nil {
			return timing{}, fmt.Errorf("%s cannot import igraph, numpy and scipy (%w): install python3-igraph and python3-scipy, or set -python or -solvers", o.python, err)
		}
		return timePeer(p, o, o.python, "-c", pythonPeers, method)
	}
}

func inGonum(p problem, o options) (timing, error) {
	self, err := os.Executable()
	if err != nil {
		return timing{}, err
	}
	return timePeer(p, o, self, gonumArgument)
}

// timePeer runs a peer in a process of its own, which can be stopped at the limit.
// The peer gets nodes, damping, tolerance and runs as arguments, and the edges as
// pairs of int32 on its input. After each run it writes the seconds and the answer as float64.
func timePeer(p problem, o options, program string, args ...string) (best timing, err error) {
	n := p.graph.Nodes()
	edges := make([]byte, 0, 8*p.graph.Edges())
	for node := range n {
		targets, _ := p.graph.Out(node)
		for _, to := range targets {
			edges = binary.NativeEndian.AppendUint32(edges, uint32(node))
			edges = binary.NativeEndian.AppendUint32(edges, uint32(to))
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), o.limit)
	defer cancel()
	peer := exec.CommandContext(ctx, program, append(args, fmt.Sprint(n), fmt.Sprint(p.damping), fmt.Sprint(tol), fmt.Sprint(o.runs))...)
	peer.Stdin, peer.Stderr = bytes.NewReader(edges), os.Stderr
	written, err := peer.Output()
	if err != nil && ctx.Err() == nil {
		return best, err
	}
	for records := bytes.NewReader(written); ; {
		record := make([]float64, 1+n)
		if binary.Read(records, binary.NativeEndian, record) != nil {
			return best, nil
		}
		best.keepBest(timing{seconds: record[0], x: record[1:]})
	}
}
