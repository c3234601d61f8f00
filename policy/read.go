package policy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/parquet-go/parquet-go"

	"github.com/greenlight/greenlight/mdp"
)

// Read opens a policy file of this or any earlier release. It refuses one that is
// cut short, damaged, foreign or newer, and replays the stored schedule.
func Read(ctx context.Context, path string) (*mdp.Solution, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: not a policy file, but a folder or a stream", path)
	}
	solution, err := decode(ctx, file, info.Size())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cmp.Or(ctx.Err(), err))
	}
	return solution, nil
}

func decode(ctx context.Context, data io.ReaderAt, size int64) (*mdp.Solution, error) {
	file, err := parquet.OpenFile(data, size)
	if err != nil {
		return nil, err
	}
	h, err := decodeHeader(file.Lookup)
	if err != nil {
		return nil, err
	}
	solution, err := h.solution()
	if err == nil {
		solution.Table, err = readTable(ctx, file, h.Grid)
	}
	if err != nil {
		return nil, damaged(err)
	}
	return solution, nil
}

func readTable(ctx context.Context, file *parquet.File, grid *mdp.Grid) (*mdp.Table, error) {
	if grid == nil {
		return nil, nil
	}
	if file.NumRows() != int64(grid.Z1Points)*int64(grid.Z2Points) {
		return nil, fmt.Errorf("it has %d rows for a grid of %d by %d", file.NumRows(), grid.Z1Points, grid.Z2Points)
	}
	table, err := mdp.NewTable(*grid)
	if err != nil {
		return nil, err
	}
	reader := parquet.NewGenericReader[point](file)
	defer reader.Close()
	points := make([]point, grid.Z2Points)
	for row := range grid.Z1Points {
		for filled := 0; filled < len(points); {
			n, err := reader.Read(points[filled:])
			if filled += n; filled < len(points) && (err != nil || n == 0) {
				return nil, cmp.Or(err, io.ErrNoProgress)
			}
		}
		for column, p := range points {
			if p.Z1 != grid.Z1(row) || p.Z2 != grid.Z2(column) || p.Action < 0 || p.Action > 7 || !(p.Value >= 0 && p.Value <= math.MaxFloat32) {
				return nil, errors.New("a row does not fit the grid")
			}
			table.Set(row, column, int(p.Action), p.Value)
		}
	}
	return table, ctx.Err()
}
