package blockmodel

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Action is the set of blocks that get the green light in one step: bit b
// stands for block b. Its text is 2 or {1,2}, and its JSON is [2] or [1,2].
type Action uint64

// Green returns the action that moves the given blocks, numbered from 0.
func Green(blocks ...int) Action {
	var action Action
	for _, block := range blocks {
		action |= 1 << uint(block)
	}
	return action
}

// Has reports whether the action moves block.
func (a Action) Has(block int) bool { return a>>uint(block)&1 == 1 }

// count adds 1 to the moves of each block that the action has.
func (a Action) count(moves []int) {
	for block := range moves {
		if a.Has(block) {
			moves[block]++
		}
	}
}

// ThreeBlockActions returns the actions a1 to a7 of three blocks, in the paper's
// order: {1}, {2}, {3}, {1,2}, {2,3}, {1,3}, {1,2,3}.
func ThreeBlockActions() [7]Action {
	return [7]Action{Green(0), Green(1), Green(2), Green(0, 1), Green(1, 2), Green(0, 2), Green(0, 1, 2)}
}

func (a Action) blockNumbers() []int {
	numbers := []int{}
	for block := range MaxBlocks {
		if a.Has(block) {
			numbers = append(numbers, block+1)
		}
	}
	return numbers
}

// String returns the block's number, or the set of them in braces.
func (a Action) String() string {
	numbers := a.blockNumbers()
	if len(numbers) == 1 {
		return strconv.Itoa(numbers[0])
	}
	return "{" + joinNumbers(numbers, ",") + "}"
}

// MarshalJSON writes the list of blocks, numbered from 1.
func (a Action) MarshalJSON() ([]byte, error) { return json.Marshal(a.blockNumbers()) }

// UnmarshalJSON reads what MarshalJSON writes.
func (a *Action) UnmarshalJSON(data []byte) (err error) {
	var numbers []int
	if err := json.Unmarshal(data, &numbers); err != nil {
		return err
	}
	*a, err = actionOf(numbers, MaxBlocks)
	return err
}

func actionOf(numbers []int, blocks int) (Action, error) {
	if len(numbers) == 0 {
		return 0, errors.New("a step moves no block")
	}
	var action Action
	for _, number := range numbers {
		if number < 1 || number > blocks {
			return 0, fmt.Errorf("there is no block %d: blocks run from 1 to %d", number, blocks)
		}
		action |= Green(number - 1)
	}
	return action, nil
}

// Schedule is a sequence of actions.
type Schedule []Action

// String returns the short form, such as "2×10, {1,2}, 1×8".
func (s Schedule) String() string {
	var runs []string
	for len(s) > 0 {
		length := slices.IndexFunc(s, func(a Action) bool { return a != s[0] })
		if length < 0 {
			length = len(s)
		}
		text := s[0].String()
		if length > 1 {
			text += "×" + strconv.Itoa(length)
		}
		runs, s = append(runs, text), s[length:]
	}
	return strings.Join(runs, ", ")
}

// MarshalJSON writes the list of steps; an empty schedule is [], never null.
func (s Schedule) MarshalJSON() ([]byte, error) { return json.Marshal(append([]Action{}, s...)) }

func joinNumbers(numbers []int, separator string) string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = strconv.Itoa(number)
	}
	return strings.Join(texts, separator)
}
