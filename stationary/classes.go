package stationary

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/probability"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/stationary/internal/proof"
)

// ClassesError says that the chain has several closed classes, so that its long
// run depends on [Settings.Start].
type ClassesError struct {
	Classes []chain.Class
	graph   *chain.Graph
}

func (e *ClassesError) Error() string {
	classes := abridge(e.Classes, 10, func(class chain.Class) string {
		return "{" + abridge(class.Nodes, 5, e.graph.Name) + "}"
	})
	return fmt.Sprintf("the chain has %d closed classes, so its long run depends on where it starts: %s", len(e.Classes), classes)
}

func abridge[T int | chain.Class](items []T, limit int, describe func(T) string) string {
	var words []string
	for _, item := range items[:min(limit, len(items))] {
		words = append(words, describe(item))
	}
	if len(items) > limit {
		return fmt.Sprintf("%s and %d more", strings.Join(words, ", "), len(items)-limit)
	}
	return strings.Join(words, ", ")
}

// solveByClass solves each closed class alone, and weighs it by the probability of
// ending there.
func solveByClass(ctx context.Context, c *chain.Chain, s Settings) (outcome, error) {
	var result outcome
	var err error
	findClasses, early := sync.OnceValue(c.ClosedClasses), startsEarly(c, s)
	if early {
		result, err = solveEarly(ctx, c, findClasses, s)
	}
	classes := findClasses()
	switch {
	case len(classes[0].Nodes) == c.Nodes() && early:
	case len(classes[0].Nodes) == c.Nodes():
		result, err = solveOneClass(ctx, c, s)
	case len(classes) == 1:
		result, err = mixClasses(ctx, c, classes, outcome{relative: true, Result: Result{Distribution: []float64{1}, Status: rlgl.Converged}}, s)
	case s.Start == nil:
		err = &ClassesError{classes, c.Moves()}
	default:
		result, err = absorb(ctx, c, classes, s)
		if err == nil {
			result, err = mixClasses(ctx, c, classes, result, s)
		}
	}
	if err != nil {
		return outcome{}, err
	}
	result.Notes = append(describeClasses(c, classes), result.Notes...)
	result.noteRareStates(zerosInClasses(classes, result.Distribution))
	return result, nil
}

// mixClasses takes, in absorption, the probability of each class.
func mixClasses(ctx context.Context, c *chain.Chain, classes []chain.Class, absorption outcome, s Settings) (outcome, error) {
	if !absorption.Converged() {
		absorption.Problem = fmt.Sprintf("the probabilities of ending in each closed class reached a residual of only %.2g", absorption.Residual)
	}
	m := mixture{outcome: absorption, settings: s, passCost: cmp.Or(c.TotalCost(), 1)}
	m.Distribution, m.Method, m.blurred = make([]float64, c.Nodes()), s.Method, 0
	for k, class := range classes {
		for _, node := range class.Nodes {
			m.Distribution[node] = absorption.Distribution[k] / float64(len(class.Nodes))
		}
	}
	for k, class := range classes {
		if len(class.Nodes) == 1 || absorption.Distribution[k] == 0 {
			continue
		}
		method, err := m.add(ctx, c.Restrict(class), class.Nodes, absorption.Distribution[k])
		if err != nil {
			return outcome{}, err
		}
		if len(classes) == 1 {
			m.Method = method
		}
	}
	m.Residual = c.Residual(m.Distribution)
	if m.Converged() && m.Residual > s.Tol {
		m.Status = rlgl.RoundingLimit
	}
	if s.Trace != nil {
		s.Trace(m.Passes, m.Distribution)
	}
	m.accuracy.Bound = proof.Sum(m.accuracy.Bound)
	return m.outcome, nil
}

// unprovedError bounds the error within a class for which nothing is proved, rounding included.
const unprovedError = largestError + 1e-9

// mixture is the answer for the whole chain as its classes are filled in.
type mixture struct {
	outcome
	settings Settings
	passCost float64
}

func (m *mixture) add(ctx context.Context, part *chain.Chain, nodes []int, weight float64) (Method, error) {
	share := part.TotalCost() / m.passCost
	place := func(x []float64) {
		for i, node := range nodes {
			m.Distribution[node] = weight * x[i]
		}
	}
	s := m.settings.within(nodes)
	if s.Trace != nil {
		s.Trace = func(passes float64, estimate []float64) {
			place(estimate)
			m.settings.Trace(m.Passes+share*passes, m.Distribution)
		}
	}
	result, err := solveOneClass(ctx, part, s)
	if err != nil {
		return "", err
	}
	place(result.Distribution)
	m.Passes += share * result.Passes
	m.Steering = m.Steering.add(result.Steering, share)
	m.accuracy.Bound += weight * min(result.accuracy.Bound, unprovedError)
	m.accuracy.Estimate += weight * result.accuracy.Estimate
	m.relative, m.blurred = m.relative && result.relative, m.blurred+result.blurred
	if m.Converged() {
		m.Status = result.Status
	}
	m.Recovered = m.Recovered || result.Recovered
	if m.Notes == nil {
		m.Notes = result.Notes
	}
	return result.Method, nil
}

// within renumbers the settings for the class with the given increasing nodes.
func (s Settings) within(nodes []int) Settings {
	guess, cycle := s.Guess, s.Cycle
	s.Start, s.Guess, s.Cycle = nil, nil, nil
	if guess != nil && slices.ContainsFunc(nodes, func(node int) bool { return guess[node] > 0 }) {
		for _, node := range nodes {
			s.Guess = append(s.Guess, guess[node])
		}
		probability.Clamp(s.Guess)
	}
	for _, set := range cycle {
		var green []int
		for _, node := range set {
			if i, found := slices.BinarySearch(nodes, node); found {
				green = append(green, i)
			}
		}
		if green != nil {
			s.Cycle = append(s.Cycle, green)
		}
	}
	return s
}

func describeClasses(c *chain.Chain, classes []chain.Class) (notes []string) {
	transient := c.Nodes()
	for _, class := range classes {
		transient -= len(class.Nodes)
	}
	if len(classes) > 1 {
		notes = append(notes, fmt.Sprintf("the chain has %d closed classes; this is the long run from the given start", len(classes)))
	} else if period := classes[0].Period; period > 1 {
		notes = append(notes, fmt.Sprintf("the chain has period %d; the probabilities are long-run shares of time", period))
	}
	if transient > 0 {
		notes = append(notes, fmt.Sprintf("transient states get probability 0: %d of the %d", transient, c.Nodes()))
	}
	return notes
}
