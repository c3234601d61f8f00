package policy

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/fileformat"
	"github.com/greenlight/greenlight/mdp"
)

// The keys of the file's own metadata. docs/formats.md describes them.
const (
	solutionKey = "greenlight.solution"
	checksumKey = "greenlight.checksum"
)

var format = fileformat.Format{Name: "policy", Newest: 3, ErrForeign: ErrForeign}

// header is all of a solution but its table.
type header struct {
	Model    blockmodel.Spec     `json:"model"`
	Eps      float64             `json:"eps"`
	Grid     *mdp.Grid           `json:"grid"`
	Schedule blockmodel.Schedule `json:"schedule,omitzero"`
	// Runs, with Actions from version 3, stand in for a schedule that is too long for version 1.
	Runs       runs                `json:"runs,omitempty"`
	Actions    blockmodel.Schedule `json:"actions,omitempty"`
	Cost       float64             `json:"cost"`
	LowerBound float64             `json:"lower_bound"`
	Optimal    bool                `json:"optimal"`
}

// encodeMetadata uses the lowest version that can hold the solution, which most releases open.
func encodeMetadata(s *mdp.Solution) (map[string]string, error) {
	h := header{Model: s.Model.Spec(), Eps: s.Eps, Cost: s.Best.Cost, LowerBound: s.LowerBound, Optimal: s.Optimal()}
	version := 1
	if s.Model.Blocks() > mdp.MaxBlocks {
		version = 3
	}
	if len(s.Best.Schedule) > blockmodel.MaxSteps {
		h.Runs, h.Actions = runsOf(s.Best.Schedule, version == 3)
		version = max(version, 2)
	} else {
		h.Schedule = append(blockmodel.Schedule{}, s.Best.Schedule...)
	}
	if s.Table != nil {
		h.Grid = new(s.Table.Grid())
		if h.Grid.Z2Scale != 0 {
			version = 2
		}
	}
	text, err := json.Marshal(h)
	metadata := format.Metadata(version)
	metadata[solutionKey] = string(text)
	metadata[checksumKey] = checksum(metadata[solutionKey])
	return metadata, err
}

// Parquet has checksums for its pages, but none for its metadata.
func checksum(text string) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(text))) }

func damaged(cause error) error { return fmt.Errorf("the policy file is damaged: %w", cause) }

func decodeHeader(lookup func(key string) (string, bool)) (h header, err error) {
	if _, err := format.Version(lookup); err != nil {
		return h, err
	}
	text, _ := lookup(solutionKey)
	if sum, _ := lookup(checksumKey); sum != checksum(text) {
		return h, damaged(errors.New("its metadata fails the checksum"))
	}
	if err := json.Unmarshal([]byte(text), &h); err != nil {
		return h, damaged(err)
	}
	return h, nil
}

// solution replays the stored schedule, so a cost that is read is one that was checked.
func (h header) solution() (*mdp.Solution, error) {
	model, err := blockmodel.New(h.Model)
	err = cmp.Or(err, blockmodel.CheckEps(h.Eps))
	if err != nil {
		return nil, err
	}
	if h.Grid != nil && model.Blocks() != 3 {
		return nil, fmt.Errorf("it has a table, which cannot be for %d blocks", model.Blocks())
	}
	if h.Runs != nil {
		h.Schedule, err = h.Runs.schedule(h.Actions)
		if err != nil {
			return nil, err
		}
	}
	s := &mdp.Solution{Model: model, Eps: h.Eps, Best: model.Replay(h.Schedule, h.Eps), LowerBound: h.LowerBound}
	if !s.Best.Converged || s.Best.Cost != h.Cost || !(h.LowerBound >= 0 && h.LowerBound <= h.Cost) {
		return nil, errors.New("its schedule does not replay to its cost and bound")
	}
	s.Power = model.PowerIteration(h.Eps)
	return s, nil
}
