package tables

import (
	"archive/zip"
	"bufio"
	"cmp"
	"io"

	"codeberg.org/sbinet/npyio/npy"
)

// WriteNPZ writes the two axes, and the actions and values with a row for each z1.
func (p Policy) WriteNPZ(w io.Writer) error {
	grid := p.Table.Grid()
	rows, columns := p.Rows, p.Columns
	z1, z2 := make([]float64, len(rows)), make([]float64, len(columns))
	actions, values := make([][]uint8, len(rows)), make([][]float32, len(rows))
	for k, column := range columns {
		z2[k] = grid.Z2(column)
	}
	for i, row := range rows {
		z1[i], actions[i], values[i] = grid.Z1(row), make([]uint8, len(columns)), make([]float32, len(columns))
		for k, column := range columns {
			action, value := p.Table.At(row, column)
			actions[i][k], values[i][k] = uint8(action), value
		}
	}
	archive := zip.NewWriter(w)
	return cmp.Or(store(archive, "z1", z1), store(archive, "z2", z2), store(archive, "action", actions), store(archive, "value", values), archive.Close())
}

// store does not compress, like numpy.savez: that would take seconds, and not halve the file.
func store[Array []uint8 | []float64 | [][]uint8 | [][]float32](archive *zip.Writer, name string, array Array) error {
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy", Method: zip.Store})
	if err != nil {
		return err
	}
	buffer := bufio.NewWriter(entry)
	return cmp.Or(npy.Write(buffer, array), buffer.Flush())
}
