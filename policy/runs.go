package policy

import (
	"fmt"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
)

// runs is a schedule as pairs: an action's code, then the steps in a row that
// take it. As JSON, the longest takes 42 MB, which fits a Parquet footer.
//
// In version 2 the code is the action's bits. Those of 64 blocks would make the
// text too long, so in version 3 it is an index into a list of the actions.
type runs []uint32

// runsOf returns that list too, if indexed is set.
func runsOf(schedule blockmodel.Schedule, indexed bool) (r runs, actions blockmodel.Schedule) {
	indices := map[blockmodel.Action]uint32{}
	code := func(action blockmodel.Action) uint32 {
		if !indexed {
			return uint32(action)
		}
		if _, listed := indices[action]; !listed {
			indices[action] = uint32(len(actions))
			actions = append(actions, action)
		}
		return indices[action]
	}
	for step, action := range schedule {
		if step == 0 || action != schedule[step-1] {
			r = append(r, code(action), 0)
		}
		r[len(r)-1]++
	}
	return r, actions
}

func (r runs) schedule(actions blockmodel.Schedule) (blockmodel.Schedule, error) {
	steps := int64(0)
	for i := 1; i < len(r); i += 2 {
		steps += int64(r[i])
	}
	if len(r)%2 == 1 || steps > blockmodel.StepLimit {
		return nil, fmt.Errorf("its runs are not pairs that make at most %d steps", blockmodel.StepLimit)
	}
	schedule := make(blockmodel.Schedule, 0, steps)
	for pair := range slices.Chunk(r, 2) {
		action := blockmodel.Action(pair[0])
		if actions != nil {
			if int64(pair[0]) >= int64(len(actions)) {
				return nil, fmt.Errorf("its runs name action %d of a list of %d", pair[0], len(actions))
			}
			action = actions[pair[0]]
		}
		for range pair[1] {
			schedule = append(schedule, action)
		}
	}
	return schedule, nil
}
