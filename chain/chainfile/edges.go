package chainfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/greenlight/greenlight/internal/textfile"
)

// edgeReader turns the rows of a text or Parquet table into edges.
type edgeReader struct {
	*collector
	edgeColumns
	ids     nodeIDs
	numbers *textfile.Numbers
}

func (r *edgeReader) addRow(cells [][]byte, line int) error {
	from, err := r.ids.node(cells[r.source])
	if err != nil {
		return err
	}
	to, err := r.ids.node(cells[r.target])
	if err != nil {
		return err
	}
	weight := 1.0
	if r.weight != noColumn {
		if weight, err = r.parseWeight(cells[r.weight], line); err != nil {
			return err
		}
	}
	return r.add(from, to, weight, line)
}

var weightAttribute = regexp.MustCompile(`['"]weight['"]:\s*(?:np\.\w+\()?([^,)}]*)`)

func (r *edgeReader) parseWeight(cell []byte, line int) (float64, error) {
	if len(cell) > 1 && cell[0] == '{' && cell[len(cell)-1] == '}' {
		found := weightAttribute.FindSubmatch(cell)
		if found == nil {
			return 1, nil
		}
		cell = found[1]
	}
	weight, err := r.numbers.Parse(cell, line)
	switch {
	case err != nil && r.entries == 0 && isText(string(cell)):
		return 0, fmt.Errorf("the weight %w; if column %d holds no weights, pick the columns as in --columns 1,2", err, r.weight+1)
	case err != nil:
		return 0, fmt.Errorf("the weight %w", err)
	}
	return weight, nil
}

func (c *collector) readEdges(t *textfile.Table, from collection) error {
	first := t.Sample[0]
	columns, err := c.edgeLayout(t, from)
	if err != nil {
		return textfile.At(first.Line, err)
	}
	c.Format = EdgeList
	r := edgeReader{collector: c, edgeColumns: columns, numbers: t.Numbers(max(columns.weight, 0), columns.weight)}
	for cells, ok := t.Next(); ok; cells, ok = t.Next() {
		if len(cells) != r.width {
			if cells, err = t.Fit(cells, r.width); err != nil {
				return textfile.At(t.Line, r.explainRagged(err))
			}
		}
		if r.header != nil && r.repeatsHeader(cells) {
			continue
		}
		if from.bipartite {
			cells[r.source], cells[r.target] = slices.Concat([]byte("left:"), cells[r.source]), slices.Concat([]byte("right:"), cells[r.target])
		}
		if err := r.addRow(cells, t.Line); err != nil {
			return textfile.At(t.Line, err)
		}
	}
	if err := errors.Join(t.Err(), r.numbers.Doubt()); err != nil {
		return err
	}
	if len(r.ids.named) > 0 {
		r.noteDoubtfulLines(t, first)
	}
	c.nameNodes(&r.ids)
	return from.apply(c)
}

func (r *edgeReader) explainRagged(err error) error {
	if r.header != nil {
		return err
	}
	return fmt.Errorf("%w (for a node and all its successors on each line, use --format adjacency)", err)
}

// repeatsHeader finds the headers within files that were joined end to end.
func (r *edgeReader) repeatsHeader(cells [][]byte) bool {
	return string(cells[r.source]) == r.header[r.source] && string(cells[r.target]) == r.header[r.target] && isText(r.header[r.source]) &&
		(r.weight == noColumn || string(cells[r.weight]) == r.header[r.weight])
}

// noteDoubtfulLines speaks of the lines that, among named nodes, could be read either way.
func (r *edgeReader) noteDoubtfulLines(t *textfile.Table, first textfile.Row) {
	if t.Disguised != 0 {
		r.note(fmt.Sprintf("warning: skipped line %d and any like it as comments; if they are edges, put their first name in quotes", t.Disguised))
	}
	if r.header == nil && r.weight == noColumn && r.entries > 2 && len(r.ids.ids) > 2 {
		r.firstEdgeLine = first.Line
	}
}

// edgeLayout finds the columns, and drops the header from the sample.
func (c *collector) edgeLayout(t *textfile.Table, from collection) (edgeColumns, error) {
	first := t.Sample[0]
	var header []string
	if hasHeader(t.Sample) || namesColumns(first.Cells, c.Columns) {
		header, t.Sample = first.Cells, t.Sample[1:]
		// R writes no name above its row names.
		if first.Quoted && len(t.Sample) > 0 && t.Sample[0].Quoted && widthOf(t.Sample) == len(header)+1 && distinct(columnOf(t.Sample, 0)) {
			header = slices.Concat([]string{""}, header)
		}
	} else {
		header = commentedHeader(t)
	}
	width := len(header)
	if header == nil {
		width = max(len(first.Cells), min(first.Span, widthOf(t.Sample)))
	}
	e, err := c.pickColumns(header, width, func(column int) bool { return isMostlyNumbers(columnOf(t.Sample, column)) })
	if err == nil && len(c.Columns) == 0 && header == nil && !from.konect {
		err = c.doubtBareColumns(t, &e)
	}
	switch {
	case len(t.Sample) == 0 || t.Sample[0].Line != first.Line:
		c.note(fmt.Sprintf("line %d is the header: %v", first.Line, e))
	case width > 2 || e.source != 0:
		c.note(e.String())
	}
	return e, err
}

// commentedHeader returns the last comment above the rows if it names their columns.
func commentedHeader(t *textfile.Table) []string {
	if len(t.Comments) == 0 {
		return nil
	}
	text := strings.TrimLeft(t.Comments[len(t.Comments)-1], "#%/ \t")
	for _, separator := range []byte{t.Separator(), ',', textfile.Blanks} {
		header := textfile.Split(text, separator)
		if len(header) == widthOf(t.Sample) && all(header, func(name string) bool { return roleOf(name) != noRole }) && namesBothEnds(header) {
			return header
		}
	}
	return nil
}

var unixTime = regexp.MustCompile(`^(1\d|[6-9])\d{8}(\d{3})?$`)

// doubtBareColumns looks for signs that the columns are not source, target and weight.
func (c *collector) doubtBareColumns(t *textfile.Table, e *edgeColumns) error {
	isArrow := func(cell string) bool { return cell == "->" || cell == "→" || cell == "=>" }
	switch {
	case e.width > 2 && isColumnOf(t.Sample, 1, isArrow):
		if e.target, e.weight = 2, noColumn; e.width > 3 {
			e.weight = 3
		}
	case c.Format == EdgeList:
	case e.width > 3 && len(t.Sample) > 4 && t.Sample[0].Cells[0] == "0" && isCounter(columnOf(t.Sample, 0)) && isColumnOf(t.Sample, 2, isID):
		return errors.New("the columns are ambiguous: there is no header, and the first column may be row numbers; choose with --columns 1,2,3 or --columns 2,3,4")
	case e.width == 2 && isColumnOf(t.Sample, 1, textfile.IsNumber) && slices.ContainsFunc(columnOf(t.Sample, 1), isShare):
		return errors.New("the second column holds fractions, which are unlikely names of nodes; if they are, use --format edges")
	case e.width > 2 && isColumnOf(t.Sample, 2, unixTime.MatchString):
		c.note("warning: column 3 looks like Unix times, yet is read as weights; --columns 1,2 leaves it out")
	case e.width == 3 && t.Complete && len(t.Sample) == 3 && isColumnOf(t.Sample, 0, isID) && isColumnOf(t.Sample, 1, isID):
		c.note("the table is square but its rows do not sum to 1, so it is taken for an edge list; --format counts reads it as a matrix")
	}
	return nil
}

func isID(cell string) bool {
	_, ok := parseID([]byte(cell))
	return ok
}

func (c *collector) readAdjacency(t *textfile.Table) error {
	var ids nodeIDs
	for cells, ok := t.Next(); ok; cells, ok = t.Next() {
		from, err := ids.node([]byte(strings.TrimSuffix(string(cells[0]), ":")))
		for i := 1; i < len(cells) && err == nil; i++ {
			var to int
			if to, err = ids.node(cells[i]); err == nil {
				err = c.add(from, to, 1, t.Line)
			}
		}
		if err != nil {
			return textfile.At(t.Line, err)
		}
	}
	c.nameNodes(&ids)
	return t.Err()
}
