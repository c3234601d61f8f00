package output

import (
	"bytes"
	"image/color"
	"image/png"
	"strings"
	"testing"

	"github.com/greenlight/greenlight/sweep"
)

// madeUpSweep has a saving of 2, 3, 4 and so on at its points.
func madeUpSweep(t *testing.T, sizes [][]int, p, q, eps string) *sweep.Result {
	values := func(text string) []float64 {
		parsed, err := sweep.ParseValues(text)
		if err != nil {
			t.Fatal(err)
		}
		return parsed
	}
	r := &sweep.Result{Grid: sweep.Grid{Sizes: sizes, P: values(p), Q: values(q), Eps: values(eps)}}
	for _, sizes := range sizes {
		for _, p := range r.Grid.P {
			for _, q := range r.Grid.Q {
				for _, eps := range r.Grid.Eps {
					r.Points = append(r.Points, sweep.Point{Sizes: sizes, P: p, Q: q, Eps: eps, Saving: new(float64(len(r.Points) + 2))})
				}
			}
		}
	}
	return r
}

func sweepPicture(t *testing.T, result *sweep.Result, format string) []byte {
	t.Helper()
	figure, err := SweepFigure(result)
	if err != nil {
		t.Fatal(err)
	}
	return encoded(t, figure, format)
}

func TestSweepFigureSuitsItsGrid(t *testing.T) {
	one, two := [][]int{{5, 3, 1}}, [][]int{{5, 3, 1}, {8, 2}}
	for _, c := range []struct {
		result *sweep.Result
		isMap  bool
		texts  []string
	}{
		{madeUpSweep(t, one, "0.1", "0.01", "1e-3"), false, []string{"5,3,1", "sizes"}},
		{madeUpSweep(t, one, "0.1", "0.01", "1e-3:1e-14:12:log"), false, []string{"eps", "−14"}},
		{madeUpSweep(t, one, "0:1:5", "0.01,0.02", "1e-3"), false, []string{"p", "q 0.01", "q 0.02"}},
		{madeUpSweep(t, two, "0.1", "0.01,0.02", "1e-3"), false, []string{"q", "sizes 5,3,1", "sizes 8,2"}},
		{madeUpSweep(t, one, "0.1:0.5:5", "0.001:0.1:9:log", "1e-3"), true, []string{"p", "q", "0.4", "0.001"}},
	} {
		// Also with no point yet, and with one that has no saving.
		for _, points := range [][]sweep.Point{c.result.Points, nil, {{Sizes: one[0], P: c.result.Grid.P[0], Q: 0.01, Eps: 1e-3}}} {
			svg := string(sweepPicture(t, &sweep.Result{Grid: c.result.Grid, Points: points}, "svg"))
			if strings.Contains(svg, "<image") != c.isMap || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Errorf("%v with %d points: the wrong kind of picture, or one with a number that is not finite", c.result.Grid, len(points))
			}
			for _, text := range c.texts {
				if !strings.Contains(svg, ">"+text+"<") {
					t.Errorf("%v with %d points: no text %q", c.result.Grid, len(points), text)
				}
			}
		}
	}
	if _, err := SweepFigure(madeUpSweep(t, two, "0.1,0.2", "0.01,0.02", "1e-3")); err == nil || !strings.Contains(err.Error(), "sizes, p, q") {
		t.Errorf("three parameters: got the error %v", err)
	}
}

func TestEachKindOfPointHasItsOwnMark(t *testing.T) {
	for _, q := range []string{"0.01", "0.01:0.05:5"} {
		result, pictures := madeUpSweep(t, [][]int{{5, 3, 1}}, "0.1:0.5:5", q, "1e-3"), map[string]bool{}
		for kind := range 4 {
			result.Points[1].Turnpike, result.Points[1].Optimal = kind&1 != 0, kind&2 != 0
			pictures[string(sweepPicture(t, result, "svg"))] = true
		}
		if len(pictures) != 4 {
			t.Errorf("q %s: four kinds of point give %d pictures", q, len(pictures))
		}
	}
}

func TestSweepMapPutsLargeValuesUpAndRight(t *testing.T) {
	result := madeUpSweep(t, [][]int{{5, 3, 1}}, "0.5:0.1:5", "0.05:0.01:5", "1e-3")
	for i := range result.Points {
		*result.Points[i].Saving = 2
	}
	*result.Points[0].Saving = 9 // at the largest p and q
	picture, err := png.Decode(bytes.NewReader(sweepPicture(t, result, "png")))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	at := func(x, y float64) color.Color {
		return color.RGBAModel.Convert(picture.At(int(x*float64(size.X)), int(y*float64(size.Y))))
	}
	if at(0.82, 0.11) != savingColour(1) || at(0.13, 0.11) != savingColour(0) || at(0.82, 0.72) != savingColour(0) {
		t.Errorf("the corners have the colours %v, %v and %v", at(0.82, 0.11), at(0.13, 0.11), at(0.82, 0.72))
	}
}
