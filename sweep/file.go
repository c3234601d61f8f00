package sweep

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"github.com/parquet-go/parquet-go"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/atomicfile"
	"github.com/greenlight/greenlight/internal/fileformat"
	"github.com/greenlight/greenlight/internal/parquettable"
)

// The keys of a file's own metadata. docs/sweeps.md describes them.
const (
	definitionKey = "greenlight.sweep"
	checksumKey   = "greenlight.file_checksum"
)

// The longest schedule of one block a step, in random order, packs into less.
const maxFileBytes = 128 << 20

var format = fileformat.Format{Name: "sweep", Newest: 3, ErrForeign: errors.New("not a sweep file")}

// row is the one row of a file. Empty text is stored as null.
type row struct {
	Point              int64    `parquet:"point,plain"`
	Sizes              string   `parquet:"sizes,plain"`
	P                  float64  `parquet:"p,plain"`
	Q                  float64  `parquet:"q,plain"`
	Eps                float64  `parquet:"eps,plain"`
	Cost               *float64 `parquet:"cost,plain"`
	LowerBound         *float64 `parquet:"lower_bound,plain"`
	Optimal            bool     `parquet:"optimal,plain"`
	PowerIterationCost *float64 `parquet:"power_iteration_cost,plain"`
	Saving             *float64 `parquet:"saving,plain"`
	Turnpike           bool     `parquet:"turnpike,plain"`
	Schedule           string   `parquet:"schedule,optional,plain,snappy"`
	Error              string   `parquet:"error,optional,plain"`
}

// modelRow is the row of a sweep of whole models.
type modelRow struct {
	row
	Model string `parquet:"model,plain"`
}

func newRow(p Point) row {
	var schedule []byte
	if p.Error == "" {
		schedule, _ = p.Schedule.MarshalJSON() // lists of numbers cannot fail
	}
	return row{int64(p.Number), p.SizesText(), p.P, p.Q, p.Eps, p.Cost, p.LowerBound, p.Optimal, p.PowerIterationCost, p.Saving, p.Turnpike, string(schedule), p.Error}
}

func (r row) schedule() (schedule blockmodel.Schedule, err error) {
	err = json.Unmarshal([]byte(r.Schedule), &schedule)
	return schedule, err
}

func writePoint(ctx context.Context, path string, p Point, d definition, version int) error {
	text, err := json.Marshal(d)
	if err != nil {
		return err
	}
	var data []byte
	keys := metadata(string(text), version)
	if p.Model == "" {
		data, err = encode(newRow(p), keys)
	} else {
		data, err = encode(modelRow{newRow(p), p.Model}, keys)
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(ctx, path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func metadata(definition string, version int) map[string]string {
	keys := format.Metadata(version)
	keys[definitionKey], keys[checksumKey] = definition, "00000000"
	return keys
}

func encode[Row row | modelRow](r Row, metadata map[string]string) ([]byte, error) {
	var file bytes.Buffer
	// The bounds of the schedule would put it in the footer twice, and unpacked.
	writer := parquet.NewGenericWriter[Row](&file, &parquet.WriterConfig{KeyValueMetadata: metadata},
		parquet.DataPageStatistics(false), parquet.SkipPageBounds("schedule"))
	_, err := writer.Write([]Row{r})
	err = errors.Join(err, writer.Close())
	if err != nil {
		return nil, err
	}
	place, sum := checksum(file.Bytes())
	copy(place, sum)
	return file.Bytes(), nil
}

// checksum returns the place of a file's checksum, if it has one, and what should
// stand there. It covers all other bytes, since Parquet's own checksums leave
// out the statistics by which a query skips files.
func checksum(file []byte) (place []byte, sum string) {
	const digits, lead = 8, checksumKey + "\x18\x08" // Thrift's header for a value of eight bytes
	at := bytes.LastIndex(file, []byte(lead)) + len(lead)
	if at < len(lead) || at+digits > len(file) {
		return nil, "missing"
	}
	crc := crc32.Update(crc32.ChecksumIEEE(file[:at]), crc32.IEEETable, file[at+digits:])
	return file[at : at+digits], fmt.Sprintf("%08x", crc)
}

// errDamaged marks a file that is safe to replace, unlike one that is foreign or newer.
var errDamaged = errors.New("the point file is damaged")

func damaged(cause error) error { return fmt.Errorf("%w: %w", errDamaged, cause) }

func readPoint(ctx context.Context, path string) (Point, definition, error) {
	info, err := os.Stat(path)
	err = cmp.Or(ctx.Err(), err)
	if err != nil {
		return Point{}, definition{}, err
	}
	if !info.Mode().IsRegular() || info.Size() > maxFileBytes {
		return Point{}, definition{}, fmt.Errorf("%s: not a sweep's point, which is a plain file of at most %d bytes", path, maxFileBytes)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return Point{}, definition{}, err
	}
	point, d, err := decode(data)
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return point, d, err
}

func decode(data []byte) (p Point, d definition, err error) {
	// The checksum comes first, lest damage pass for another format or version.
	place, sum := checksum(data)
	if place != nil && string(place) != sum {
		return p, d, damaged(errors.New("it fails its checksum"))
	}
	table, err := parquettable.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return p, d, damaged(err)
	}
	version, err := format.Version(table.Lookup)
	if err != nil {
		return p, d, err
	}
	if place == nil {
		return p, d, damaged(errors.New("it has no checksum"))
	}
	p, d, err = decodeTable(table, version)
	if err != nil {
		return p, d, damaged(err)
	}
	return p, d, nil
}

func decodeTable(table *parquettable.Table, version int) (p Point, d definition, err error) {
	text, _ := table.Lookup(definitionKey)
	d, err = decodeDefinition([]byte(text))
	if err != nil {
		return p, d, err
	}
	var stored modelRow
	if len(d.Models) == 0 {
		stored.row, err = parquettable.OnlyRow[row](table)
	} else {
		stored, err = parquettable.OnlyRow[modelRow](table)
	}
	if err != nil {
		return p, d, err
	}
	if stored.Point < 1 || stored.Point > int64(d.Points()) {
		return p, d, fmt.Errorf("its sweep has no point %d", stored.Point)
	}
	p, err = d.replayed(stored, version)
	return p, d, err
}
