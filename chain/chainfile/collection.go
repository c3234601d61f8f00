package chainfile

import (
	"fmt"
	"regexp"
	"strconv"
)

// collection is what the leading comments of a SNAP or KONECT file say.
type collection struct {
	konect, bipartite bool
	undirected        bool
	edges             int // 0 if not given
}

var (
	konectKind   = regexp.MustCompile(`^%\s*(sym|asym|bip)(\s+\w*(weighted|positive|signed|dynamic)\w*)?[\s,;]*$`)
	konectCounts = regexp.MustCompile(`^%\s*(\d+)\s+\d+\s+\d+[\s,;]*$`)
	snapCounts   = regexp.MustCompile(`^#\s*Nodes:\s*\d+,?\s+Edges:\s*(\d+)`)
	snapKind     = regexp.MustCompile(`^#\s*Undirected graph`)
)

func readCollection(comments []string) (from collection) {
	for _, comment := range comments {
		counts := snapCounts
		if from.konect {
			counts = konectCounts
		}
		if kind := konectKind.FindStringSubmatch(comment); kind != nil {
			from = collection{konect: true, bipartite: kind[1] == "bip", undirected: kind[1] != "asym"}
		} else if edges := counts.FindStringSubmatch(comment); edges != nil {
			from.edges, _ = strconv.Atoi(edges[1]) // the greatest int if it is out of range
		} else if snapKind.MatchString(comment) {
			from.undirected = true
		}
	}
	return from
}

// apply holds the edges that were read against the header. KONECT's header is
// part of its format; SNAP's is a remark, which people keep when they cut a sample.
func (from collection) apply(c *collector) error {
	switch {
	case c.entries < from.edges && from.konect:
		return fmt.Errorf("the header promises %d edges and the file has %d: it is cut off (truncated); if that is meant, delete the line of counts", from.edges, c.entries)
	case c.entries < from.edges:
		c.note(fmt.Sprintf("warning: the header promises %d edges and the file has %d; it may be cut off (truncated)", from.edges, c.entries))
	}
	if from.konect {
		c.Undirected = c.Undirected || from.undirected
	} else if from.undirected && !c.Undirected {
		c.note("the header calls the graph undirected; unless the file lists each edge both ways, use --undirected")
	}
	if from.bipartite {
		c.note("the two sides of a bipartite KONECT graph have their own ids, so nodes are named left:ID and right:ID")
	}
	return nil
}
