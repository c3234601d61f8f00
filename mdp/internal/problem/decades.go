package problem

import "math"

const logTableBits = 10

var logTable = func() (table [1<<logTableBits + 1]float64) {
	for i := range table {
		table[i] = math.Log10(1 + float64(i)/(1<<logTableBits))
	}
	return table
}()

// Decades returns log10(x) for x ≥ 1, several times faster than math.Log10. It
// follows chords of the curve, so it is low by up to 1e-7 and never high by more
// than rounding, which suits a lower bound.
func Decades(x float64) float64 {
	const fractionBits, bias = 52, 1023
	const restBits = fractionBits - logTableBits
	bits := math.Float64bits(x)
	index := bits >> restBits & (1<<logTableBits - 1)
	rest := float64(int64(bits&(1<<restBits-1))) / (1 << restBits)
	return float64(float64(int(bits>>fractionBits)-bias)*(math.Ln2/math.Ln10)) + Blend(logTable[index], logTable[index+1], rest)
}
