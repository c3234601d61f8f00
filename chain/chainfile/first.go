package chainfile

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/textfile"
)

func (c *collector) checkProbabilities(*chain.Graph) error { return nil }
func (c *collector) checkWeights(*chain.Graph) error       { return nil }

func (c *collector) read(in *input) error {
	r := in.buffered()
	if _, err := os.Stat(propertiesPath(c.name)); err == nil && strings.HasSuffix(c.name, ".graph") {
		c.Format = WebGraph
		return c.readWebGraph(r, in.size)
	}
	lines, err := textfile.NewLines(r)
	if err != nil {
		return err
	}
	head := lines.Peek(1)
	sized := len(head) > 0 && strings.Contains(head[0], "%MatrixMarket")
	c.Format = EdgeList
	var names []string
	numbers := map[string]int{}
	node := func(name string) int {
		if _, ok := numbers[name]; !ok {
			numbers[name], names = len(names), append(names, name)
		}
		return numbers[name]
	}
	c.nodeName = func(node int) string { return names[node] }
	return eachRow(lines, func(cells []string) (err error) {
		if sized {
			sized, c.Format = false, MatrixMarket
			n, err := strconv.Atoi(cells[0])
			for c.nodes < n {
				c.nodes = node(strconv.Itoa(c.nodes+1)) + 1
			}
			return err
		}
		weight := 1.0
		if len(cells) < 2 {
			return errors.New("an edge needs two nodes")
		} else if len(cells) > 2 {
			if weight, err = new(textfile.Numbers).Parse([]byte(cells[2]), 1); err != nil {
				return err
			}
		}
		return c.add(node(cells[0]), node(cells[1]), weight, lines.Number)
	})
}

func eachRow(lines *textfile.Lines, visit func([]string) error) error {
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		cells := strings.Fields(strings.ReplaceAll(string(line), ",", " "))
		if len(cells) == 0 || strings.ContainsAny(cells[0][:1], "#%") || cells[0] == "node" || cells[0] == "source" {
			continue
		}
		if err := visit(cells); err != nil {
			return textfile.At(lines.Number, err)
		}
	}
	return lines.Err()
}

func withLines(path string, read func(*textfile.Lines) error) error {
	file, err := open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	lines, err := textfile.NewLines(file)
	if err == nil {
		err = read(lines)
	}
	return inFile(path, err)
}

func eachNodeRow(path string, g *chain.Graph, visit func(node int, value string) error) error {
	return withLines(path, func(lines *textfile.Lines) error {
		return eachRow(lines, func(cells []string) error {
			node, ok := g.Find(cells[0])
			if !ok || len(cells) != 2 {
				return fmt.Errorf("%q is not a node and a value", cells)
			}
			return visit(node, cells[1])
		})
	})
}

// ReadWeights reads a weight for each node of g from lines of node,weight. The
// weights are as written, not scaled; a node that is not listed gets 0.
func ReadWeights(path string, g *chain.Graph) ([]float64, error) {
	weights := make([]float64, g.Nodes())
	return weights, eachNodeRow(path, g, func(node int, value string) (err error) {
		weights[node], err = new(textfile.Numbers).Parse([]byte(value), 1)
		return err
	})
}

// ReadLabels reads lines of node,label. block[node] is an index into names.
func ReadLabels(path string, g *chain.Graph) (block []int, names []string, err error) {
	block = make([]int, g.Nodes())
	index := map[string]int{}
	err = eachNodeRow(path, g, func(node int, label string) error {
		if _, ok := index[label]; !ok {
			index[label], names = len(names), append(names, label)
		}
		block[node] = index[label]
		return nil
	})
	return block, names, err
}

// ReadSets reads one set of nodes from each line.
func ReadSets(path string, g *chain.Graph) (sets [][]int, err error) {
	err = withLines(path, func(lines *textfile.Lines) error {
		return eachRow(lines, func(cells []string) error {
			var set []int
			for _, name := range cells {
				node, ok := g.Find(name)
				if !ok {
					return fmt.Errorf("the graph has no node %q", name)
				}
				set = append(set, node)
			}
			sets = append(sets, set)
			return nil
		})
	})
	return sets, err
}
