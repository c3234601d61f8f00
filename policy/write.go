package policy

import (
	"context"
	"io"
	"runtime"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"
	"golang.org/x/sync/errgroup"

	"github.com/greenlight/greenlight/internal/atomicfile"
	"github.com/greenlight/greenlight/mdp"
)

// point is a row of the file. Splitting the values by byte lets their high bytes compress.
type point struct {
	Z1     float64 `parquet:"z1,plain"`
	Z2     float64 `parquet:"z2,plain"`
	Action int32   `parquet:"action,plain"`
	Value  float32 `parquet:"value,split"`
}

const (
	z1Column = iota
	z2Column
	actionColumn
	valueColumn
)

// Write stores the solution at path, whole or not at all. One without a table
// gives a file without rows.
func Write(ctx context.Context, path string, s *mdp.Solution) error {
	metadata, err := encodeMetadata(s)
	if err != nil {
		return err
	}
	return write(ctx, path, s, metadata)
}

func write(ctx context.Context, path string, s *mdp.Solution, metadata map[string]string) error {
	return atomicfile.Write(ctx, path, func(file io.Writer) error {
		writer := parquet.NewGenericWriter[point](file,
			&parquet.WriterConfig{KeyValueMetadata: metadata, PageBufferSize: 1 << 20},
			parquet.Compression(&zstd.Codec{Level: zstd.SpeedFastest}))
		if s.Table != nil {
			if err := writeTable(ctx, writer, s.Table); err != nil {
				return err
			}
		}
		return writer.Close()
	})
}

// writeTable compresses row groups side by side, and commits them in order.
func writeTable(ctx context.Context, writer *parquet.GenericWriter[point], table *mdp.Table) error {
	const groupPoints = 1 << 19
	grid := table.Grid()
	groupRows := max(1, groupPoints/grid.Z2Points)
	groups := make([]*parquet.ConcurrentRowGroupWriter, min(runtime.GOMAXPROCS(0), 8))
	for i := range groups {
		groups[i] = writer.BeginRowGroup()
	}
	for row := 0; row < grid.Z1Points && ctx.Err() == nil; {
		var filling errgroup.Group
		used := 0
		for ; used < len(groups) && row < grid.Z1Points; used, row = used+1, row+groupRows {
			group, first := groups[used], row
			filling.Go(func() error { return fillGroup(group, table, first, min(first+groupRows, grid.Z1Points)) })
		}
		if err := filling.Wait(); err != nil {
			return err
		}
		for _, group := range groups[:used] {
			if _, err := group.Commit(); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func fillGroup(group *parquet.ConcurrentRowGroupWriter, table *mdp.Table, firstRow, endRow int) error {
	grid, writers := table.Grid(), group.ColumnWriters()
	values := make([][]parquet.Value, len(writers))
	for i := range values {
		values[i] = make([]parquet.Value, grid.Z2Points)
	}
	for column := range grid.Z2Points {
		values[z2Column][column] = parquet.DoubleValue(grid.Z2(column))
	}
	for row := firstRow; row < endRow; row++ {
		z1 := parquet.DoubleValue(grid.Z1(row))
		for column := range grid.Z2Points {
			action, value := table.At(row, column)
			values[z1Column][column] = z1
			values[actionColumn][column] = parquet.Int32Value(int32(action))
			values[valueColumn][column] = parquet.FloatValue(value)
		}
		for i, writer := range writers {
			if _, err := writer.WriteRowValues(values[i]); err != nil {
				return err
			}
		}
	}
	return group.Flush()
}
