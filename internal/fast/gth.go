package fast

import "gonum.org/v1/gonum/floats"

const (
	// tiny replaces rates and probabilities that would underflow, which keeps a chain irreducible.
	tiny = 1e-290
	// negligible is the size below which a number may owe its digits to tiny.
	negligible = 1e-250
)

// dense is a small chain as a full matrix of rates. Its diagonal is ignored.
type dense struct {
	n       int
	rates   []float64
	x, out  []float64
	swapped []int
}

func (d *dense) reset(n int) {
	d.n, d.rates = n, zeroed(d.rates, n*n)
	d.x, d.out, d.swapped = zeroed(d.x, n), zeroed(d.out, n), zeroed(d.swapped, n)
}

func (d *dense) add(from, to int32, rate float64) { d.rates[int(from)*d.n+int(to)] += rate }

func (d *dense) row(i int) []float64 { return d.rates[i*d.n:][:d.n] }

// gth returns the stationary distribution by the elimination of Grassmann,
// Taksar and Heyman, and destroys the rates. It is not exact if the rates
// between two parts of the chain underflow in both directions.
func (d *dense) gth() (x []float64, exact bool) {
	exact = true
	for k := d.n - 1; k > 0; k-- {
		if !d.pivot(k) {
			exact = false
		}
		leaving := d.row(k)[:k]
		floats.Scale(1/d.out[k], leaving)
		for i := range k {
			if row := d.row(i); row[k] > tiny {
				floats.AddScaled(row[:k], row[k], leaving)
			}
		}
	}
	x = d.x
	x[0] = 1
	for k := 1; k < d.n; k++ {
		x[k] = floats.Dot(x[:k], d.column(k)) / d.out[k]
		if x[k] > 1 {
			floats.Scale(1/x[k], x[:k+1])
		}
		x[k], x[d.swapped[k]] = x[d.swapped[k]], x[k]
	}
	normalise(x)
	return x, exact
}

// column gathers the rates into k from the states before it, in the spent row k.
func (d *dense) column(k int) []float64 {
	column := d.row(k)[:k]
	for i := range column {
		column[i] = d.rates[i*d.n+k]
	}
	return column
}

// pivot puts in place k a state that can be left for the earlier ones, and reports whether there is one.
func (d *dense) pivot(k int) bool {
	d.swapped[k], d.out[k] = k, tiny
	for state := k; state >= 0; state-- {
		row := d.row(state)
		row[state] = 0
		if out := floats.Sum(row[:k+1]); out > negligible {
			d.swap(state, k)
			d.swapped[k], d.out[k] = state, out
			return true
		}
	}
	return false
}

// swap exchanges two of the states up to k.
func (d *dense) swap(state, k int) {
	if state == k {
		return
	}
	a, b := d.row(state), d.row(k)
	for j := range k + 1 {
		a[j], b[j] = b[j], a[j]
	}
	for i := range k + 1 {
		row := d.row(i)
		row[state], row[k] = row[k], row[state]
	}
}
