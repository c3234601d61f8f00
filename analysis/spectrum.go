package analysis

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Eigenvalue is a complex number.
type Eigenvalue struct {
	Real      float64 `json:"real"`
	Imaginary float64 `json:"imaginary"`
	Modulus   float64 `json:"modulus"`
}

func eigenvalue(z complex128) Eigenvalue { return Eigenvalue{real(z), imag(z), cmplx.Abs(z)} }

// spectrum is two computations of a stochastic matrix's eigenvalues, less one 1.
// With a strong drift, rounding can move an eigenvalue from 0.6 to 0.9, so only
// what both agree on is believed. A computation that failed is nil.
type spectrum [2][]complex128

// largest returns the eigenvalue of the greatest size, and whether it is known.
func (s spectrum) largest(size func(complex128) float64) (value complex128, known bool) {
	const agreement = 1e-6
	if s[0] == nil || s[1] == nil {
		return 0, false
	}
	if len(s[0]) == 0 {
		return 0, true
	}
	bySize := func(a, b complex128) int { return cmp.Or(cmp.Compare(size(a), size(b)), cmp.Compare(imag(a), imag(b))) }
	value = slices.MaxFunc(s[0], bySize)
	gap := math.Abs(size(value) - size(slices.MaxFunc(s[1], bySize)))
	return value, gap <= agreement*(1-size(value))+1e-13
}

func spectrumOf(ctx context.Context, p *mat.Dense) (spectrum, error) {
	if ctx.Err() != nil {
		return spectrum{}, ctx.Err()
	}
	// gonum cannot be interrupted, so it is left to finish alone.
	results := [2]chan []complex128{make(chan []complex128, 1), make(chan []complex128, 1)}
	if symmetric := symmetrized(p); symmetric != nil {
		go func() {
			values := symmetricEigenvalues(symmetric)
			results[0] <- values
			results[1] <- values
		}()
	} else {
		go func() { results[0] <- generalEigenvalues(p) }()
		go func() { results[1] <- generalEigenvalues(shuffled(p)) }()
	}
	var s spectrum
	for k, result := range results {
		select {
		case <-ctx.Done():
			return spectrum{}, ctx.Err()
		case s[k] = <-result:
		}
	}
	return s, nil
}

func generalEigenvalues(p *mat.Dense) []complex128 {
	var eigen mat.Eigen
	if !eigen.Factorize(p, mat.EigenNone) {
		return nil
	}
	values := eigen.Values(nil)
	slices.SortFunc(values, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a-1), cmplx.Abs(b-1)) })
	return values[1:]
}

func symmetricEigenvalues(p *mat.SymDense) []complex128 {
	var eigen mat.EigenSym
	if !eigen.Factorize(p, false) {
		return nil
	}
	var values []complex128
	for _, value := range eigen.Values(nil) { // ascending
		values = append(values, complex(value, 0))
	}
	return values[:len(values)-1]
}

// shuffled transposes p and renumbers its states, which changes the rounding but no eigenvalue.
func shuffled(p *mat.Dense) *mat.Dense {
	n, _ := p.Dims()
	order, q := rand.New(rand.NewPCG(1, 1)).Perm(n), mat.NewDense(n, n, nil)
	q.Apply(func(i, j int, _ float64) float64 { return p.At(order[j], order[i]) }, p)
	return q
}

// symmetrized returns the symmetric matrix that is similar to an irreducible,
// reversible p, whose eigenvalues rounding barely moves. For any other p it returns nil.
func symmetrized(p *mat.Dense) *mat.SymDense {
	const imbalance = 1e-11
	n, _ := p.Dims()
	symmetric := mat.NewSymDense(n, nil)
	logMass, reached := make([]float64, n), make([]bool, n)
	reached[0] = true
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		for j, forth := range p.RawRowView(i) {
			if forth == 0 {
				continue
			}
			balanced := logMass[i] + math.Log(forth/p.At(j, i))
			if !reached[j] {
				logMass[j], reached[j], queue = balanced, true, append(queue, j)
			}
			if !(math.Abs(logMass[j]-balanced) <= imbalance) {
				return nil
			}
			symmetric.SetSym(i, j, math.Sqrt(forth)*math.Sqrt(p.At(j, i)))
		}
	}
	if slices.Contains(reached, false) {
		return nil
	}
	return symmetric
}
