package policy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"golang.org/x/sync/errgroup"

	"github.com/greenlight/greenlight/internal/parquettable"
	"github.com/greenlight/greenlight/mdp"
)

// ErrForeign is in the error of Read for a file of some other kind.
var ErrForeign = errors.New("not a policy file")

// Read opens a policy file of this or any earlier release. It refuses one that is
// cut short, damaged, foreign or newer, and replays the stored schedule.
func Read(ctx context.Context, path string) (solution *mdp.Solution, err error) {
	err = withFile(path, func(data io.ReaderAt, size int64) (err error) {
		solution, err = decode(ctx, data, size)
		if err != nil {
			return cmp.Or(ctx.Err(), err)
		}
		return nil
	})
	return solution, err
}

// withFile puts the path before any error of use.
func withFile(path string, use func(data io.ReaderAt, size int64) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s: %w, but a folder or a stream", path, ErrForeign)
	}
	if err := use(file, info.Size()); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func openParquet(data io.ReaderAt, size int64) (*parquettable.Table, error) {
	start := make([]byte, len(parquettable.Magic))
	if _, err := data.ReadAt(start, 0); err != nil || string(start) != parquettable.Magic {
		return nil, fmt.Errorf("%w: it is empty or not Parquet; 'greenlight solve --out' writes one", ErrForeign)
	}
	return parquettable.Open(data, size)
}

func decode(ctx context.Context, data io.ReaderAt, size int64) (*mdp.Solution, error) {
	file, err := openParquet(data, size)
	if err != nil {
		return nil, err
	}
	h, err := decodeHeader(file.Lookup)
	if err != nil {
		return nil, err
	}
	solution, err := h.solution()
	if err != nil {
		return nil, damaged(err)
	}
	if h.Grid != nil {
		solution.Table, err = readTable(ctx, file, *h.Grid)
		if err != nil {
			return nil, err
		}
	}
	return solution, nil
}

func readTable(ctx context.Context, file *parquettable.Table, grid mdp.Grid) (*mdp.Table, error) {
	if file.Rows() != int64(grid.Z1Points)*int64(grid.Z2Points) {
		return nil, damaged(fmt.Errorf("it has %d rows for a grid of %d by %d", file.Rows(), grid.Z1Points, grid.Z2Points))
	}
	table, err := mdp.NewTable(grid)
	if err != nil {
		return nil, damaged(err)
	}
	group, ctx := errgroup.WithContext(ctx)
	each := func(name string, accept func(row, column int, x float64) bool) error {
		row, column := 0, 0
		return file.EachNumber(ctx, name, func(batch []float64) error {
			for _, x := range batch {
				if !accept(row, column, x) {
					return fmt.Errorf("%s is %v at grid point (%d, %d)", name, x, row, column)
				}
				column++
				if column == grid.Z2Points {
					row, column = row+1, 0
				}
			}
			return nil
		})
	}
	group.Go(func() error { return each("z1", func(row, _ int, x float64) bool { return x == grid.Z1(row) }) })
	group.Go(func() error {
		const rounding = 1e-13 // crowded columns come from sinh, whose last bits differ by processor
		z2 := make([]float64, grid.Z2Points)
		for column := range z2 {
			z2[column] = grid.Z2(column)
		}
		return each("z2", func(_, column int, x float64) bool { return math.Abs(x-z2[column]) <= rounding })
	})
	group.Go(func() error {
		const lastAction = 7
		actions := make([]uint8, 0, file.Rows())
		err := each("action", func(_, _ int, x float64) bool {
			actions = append(actions, uint8(x))
			return x >= 0 && x <= lastAction
		})
		if err != nil {
			return err
		}
		return each("value", func(row, column int, x float64) bool {
			table.Set(row, column, int(actions[row*grid.Z2Points+column]), float32(x))
			return x >= 0 && x <= math.MaxFloat32
		})
	})
	return table, group.Wait()
}
