package tables

import (
	"archive/zip"
	"cmp"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/greenlight/greenlight/internal/csvtext"
	"github.com/greenlight/greenlight/output/internal/slice"
)

// Slice is a slice of a policy as a table. Its action is the number of the block that moves, from 1, or 0.
type Slice struct{ *slice.Slice }

// WriteCSV gives each point its cash too, so that a row says by itself which state it is.
func (s Slice) WriteCSV(w io.Writer) error {
	header := []string{"x", "y", "action", "value"}
	for block := range s.Cash(0, 0) {
		header = append(header, "cash_"+strconv.Itoa(block+1))
	}
	rows := [][]string{header}
	for i, x := range s.Axes[0] {
		for j, y := range s.Axes[1] {
			cell := s.At(i, j)
			row := []string{csvtext.Number(x), csvtext.Number(y), strconv.Itoa(cell.Block + 1), csvtext.Number(cell.Value)}
			for _, cash := range s.Cash(x, y) {
				row = append(row, csvtext.Number(cash))
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteNPZ writes the two axes with their blocks, and the actions and values with a row for each x.
func (s Slice) WriteNPZ(w io.Writer) error {
	actions, values := make([][]uint8, len(s.Axes[0])), make([][]float32, len(s.Axes[0]))
	for i := range actions {
		for j := range s.Axes[1] {
			actions[i], values[i] = append(actions[i], uint8(s.At(i, j).Block+1)), append(values[i], float32(s.At(i, j).Value))
		}
	}
	archive, blocks := zip.NewWriter(w), []uint8{uint8(s.Blocks[0] + 1), uint8(s.Blocks[1] + 1)}
	return cmp.Or(store(archive, "x", s.Axes[0]), store(archive, "y", s.Axes[1]), store(archive, "blocks", blocks),
		store(archive, "action", actions), store(archive, "value", values), archive.Close())
}
