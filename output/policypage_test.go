package output

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/long"
	"github.com/greenlight/greenlight/internal/testkit/testchain"
	"github.com/greenlight/greenlight/mdp"
)

func TestPolicyPageInChromium(t *testing.T) {
	long.Only(t)
	t.Parallel()
	browser := startChromium(t)
	for name, check := range map[string]func(*testing.T, *rod.Browser){
		"pointer": checkPagePointer, "keyboard": checkPageKeyboard, "player": checkPagePlayer,
		"large table": checkPageMergesCells, "seam": checkPageSeam, "no map": checkPageWithoutMap,
		"long run": checkPageThinsALongRun, "crowded columns": checkPageCrowdedColumns,
	} {
		t.Run(name, func(t *testing.T) { check(t, browser) })
	}
}

var probeText = regexp.MustCompile(`^z₁ (\S+), z₂ (\S+): action a. = (\S+?)(?: \(.*\))?, value (\S+)$`)

func pageNumber(text string) float64 {
	return testchain.Must(strconv.ParseFloat(strings.NewReplacer("−", "-", ",", "").Replace(text), 64))
}

// expectProbe wants the read-out to be near a state, and to agree with the table at the grid point that it names.
func (p tab) expectProbe(table *mdp.Table, z1, z2 float64) (action int) {
	p.t.Helper()
	match := probeText.FindStringSubmatch(p.text("#probe"))
	if match == nil {
		p.t.Fatalf("the read-out is %q", p.text("#probe"))
	}
	grid, gotZ1, gotZ2 := table.Grid(), pageNumber(match[1]), pageNumber(match[2])
	action, value := table.At(int(math.Round(gotZ1/grid.Z1(1))), int(math.Round((gotZ2+2)/4*float64(grid.Z2Points-1))))
	if math.Abs(gotZ1-z1) > 0.04 || math.Abs(gotZ2-z2) > 0.04 ||
		match[3] != blockSet(blockmodel.ThreeBlockActions()[action-1]) || math.Abs(pageNumber(match[4])-float64(value)) > 0.051 {
		p.t.Errorf("near (%v, %v) the read-out is %q; the table has a%d and %v", z1, z2, match[0], action, value)
	}
	return action
}

func checkPagePointer(t *testing.T, browser *rod.Browser) {
	s := paperPolicy()
	p := openPolicy(t, browser, s, PolicySettings{})
	hover := func(right, up, z1, z2 float64) int {
		t.Helper()
		p.Mouse.MustMoveTo(p.mapPoint(right, up))
		p.awaitFrame()
		return p.expectProbe(s.Table, z1, z2)
	}
	for _, at := range [][2]float64{{0.25, 0.5}, {0.75, 0.775}, {0.9, 0.1}, {0.5, 0.5}} {
		if action := hover(at[0], at[1], 14*at[0], 4*at[1]-2); p.mapColour(at[0], at[1]) != channels(actionPalette[action]) {
			t.Errorf("at %v the colour of a%d is %v", at, action, p.mapColour(at[0], at[1]))
		}
	}
	p.Mouse.MustScroll(0, -300) // halves the view, to z1 from 3.5 to 10.5 and z2 from −1 to 1
	hover(0.9, 0.75, 9.8, 0.5)
	p.Mouse.MustDown("left").MustMoveTo(p.mapPoint(0.7, 0.25)).MustUp("left")
	hover(0.5, 0.25, 8.4, 0.5)
	p.click("#whole")
	hover(0.1, 0.25, 1.4, -1)
	p.MustElement("#layer").MustSelect("value")
	if low, high := p.mapColour(0.02, 0.5), p.mapColour(0.98, 0.4); low[0] > 80 || high[0] < 240 {
		t.Errorf("a low value has colour %v, and a high one %v", low, high)
	}
}

func checkPageKeyboard(t *testing.T, browser *rod.Browser) {
	s := paperPolicy()
	p := openPolicy(t, browser, s, PolicySettings{Z1: &Range{2, 6}, Z2: &Range{1, 2}})
	p.Keyboard.MustType(input.Tab, input.Tab, input.Tab, input.Tab, input.Tab, input.Tab)
	p.expectProbe(s.Table, 4, 1.5)
	p.Keyboard.MustType(input.ArrowRight, input.Equal, input.ArrowRight, input.ArrowDown)
	p.expectProbe(s.Table, 4.6, 1.45)
	p.Keyboard.MustType(input.Digit0, input.ArrowLeft)
	p.expectProbe(s.Table, 7, 0)
	p.Keyboard.MustType(input.ArrowUp, input.ArrowUp, input.ArrowUp, input.ArrowUp, input.ArrowUp, input.ArrowUp)
	p.expectProbe(s.Table, 7, -1.6)
	p.Keyboard.MustType(input.KeyT)
	zoom, _ := testchain.Must(newScene(s, PolicySettings{}, "")).zoom()
	p.expectProbe(s.Table, zoom.z1.at(0.5), zoom.z2.at(0.5))
	p.Keyboard.MustType(input.Period, input.Period, input.Period, input.Comma)
	p.expect("#step-count", "2 of 78")
}

// Blocks 1, 2 and 3 cost 265, 52 and 17; the starting cash is that of the paper's closed form.
func checkPagePlayer(t *testing.T, browser *rod.Browser) {
	s := paperPolicy()
	p := openPolicy(t, browser, s, PolicySettings{})
	p.expect("#cash tbody tr:nth-child(3) .amount", "−3.006e−2")
	p.expect("#state", "12.9953, 0.2155")
	p.click("#forward")
	p.expect("#cost", "52")
	p.MustElement("#step").MustType(input.PageUp, input.ArrowRight)
	p.expect("#step-count", "10 of 78")
	p.expect("#next-action", "a₄ = {1,2}")
	p.expect("#cash tr.moves + tr.moves th", "2")
	p.expect("#phase", "not yet joined")
	p.MustElement("#step").MustType(input.End, input.ArrowLeft, input.ArrowLeft)
	p.click("#back")
	p.expect("#phase", "on it")
	for block, want := range s.Best.Cash[75] {
		if got := pageNumber(p.text(fmt.Sprintf("#cash tbody tr:nth-child(%d) .amount", block+1))); math.Abs(got/want-1) > 6e-4 {
			t.Errorf("block %d holds %v, want %v", block+1, got, want)
		}
	}
	p.click("#play")
	p.MustWait(`() => document.getElementById("step").value === "78"`)
	p.expect("#play", "Play")
	p.expect("#cost", "4,273")
	p.expect("#norm", "6.118e−15")
}

func checkPageMergesCells(t *testing.T, browser *rod.Browser) {
	s := paperPolicy()
	s.Table = madeUpTable(mdp.Grid{Z1Points: 16_001, Z2Points: 321, Z1Max: 14}, func(row, column int) (int, float32) {
		return 1 + (row/4000+column/100)%7, float32(row)/4 + float32(column)
	})
	p := openPolicy(t, browser, s, PolicySettings{Z1: &Range{8, 9}, Z2: &Range{1, 1.5}})
	p.Mouse.MustMoveTo(p.mapPoint(0.5, 0.2))
	p.awaitFrame()
	p.expectProbe(s.Table, 8.5, 1.1)
	if !strings.Contains(p.text("#probe"), "commonest of 2 × 1") {
		t.Errorf("the read-out is %q", p.text("#probe"))
	}
}

func checkPageSeam(t *testing.T, browser *rod.Browser) {
	s := seamPolicy()
	p := openPolicy(t, browser, s, PolicySettings{Z1: &Range{12.5, 13.5}})
	for z2, want := range seamCrossings {
		marked := len(slices.Compact(p.mapColours(0.05, (z2+2)/4, 600))) > 1
		if marked != want {
			t.Errorf("at z2 = %v the trajectory is drawn: %v, want %v", z2, marked, want)
		}
	}
}

func checkPageWithoutMap(t *testing.T, browser *rod.Browser) {
	names := []string{`</script><script>console.log(1)</script>`, `<img src=x onerror="console.log(2)">`, "<!-- & \u2028", "図"}
	s := rulePolicy(blockmodel.Spec{Sizes: []int{9, 7, 5, 3}, P: 0.1, Q: 0.01, Names: names}, 1e-4)
	p := openPolicy(t, browser, s, PolicySettings{})
	for block, name := range names {
		p.expect(fmt.Sprintf("#cash tbody tr:nth-child(%d) th", block+1), fmt.Sprintf("%d: %s", block+1, name))
	}
	p.click("#forward")
	p.expect("#next-action", blockSet(s.Best.Schedule[1]))
	if p.MustHas("#map") || p.MustEval(`() => document.getElementById("plots").naturalWidth`).Int() == 0 {
		t.Error("the page should have its plots, and no map")
	}
	// A script's bit operations would stop at block 32.
	many := testchain.Must(blockmodel.New(blockmodel.Spec{Sizes: append(slices.Repeat([]int{3}, 63), 5), P: 0.2, Q: 0.1}))
	s = &mdp.Solution{Model: many, Eps: 1e-6, Power: many.PowerIteration(1e-6)}
	s.Best = many.Replay(append(blockmodel.Schedule{blockmodel.Green(1, 33, 63)}, s.Power.Schedule...), s.Eps)
	openPolicy(t, browser, s, PolicySettings{}).expect("#next-action", "{2,34,64}")
	p = openPolicy(t, browser, rulePolicy(blockmodel.Spec{Sizes: []int{5, 5, 5}, P: 0.1, Q: 0.01}, 1e-4), PolicySettings{})
	p.awaitFrame()
	p.expect("#step-count", "0 of 0")
	p.expect("#state", "off the map")
}

func checkPageThinsALongRun(t *testing.T, browser *rod.Browser) {
	s := noisyPolicy(300_000)
	p := openPolicy(t, browser, s, PolicySettings{Title: "<i>mine"})
	p.expect("h1", "<i>mine")
	p.MustElement("#step").MustType(input.PageUp, input.PageUp, input.PageUp, input.PageUp)
	taken, all, _ := strings.Cut(p.text("#step-count"), " of ")
	step := int(pageNumber(taken))
	if all != "300,000" || step < 50_000 || pageNumber(p.text("#cost")) != s.Model.Cost(s.Best.Schedule[:step]...) ||
		!strings.HasSuffix(p.text("#next-action"), blockSet(s.Best.Schedule[step])) {
		t.Errorf("at step %s of %s the cost is %s, and next comes %s", taken, all, p.text("#cost"), p.text("#next-action"))
	}
}

func checkPageCrowdedColumns(t *testing.T, browser *rod.Browser) {
	p := openPolicy(t, browser, crowdedPolicy(), PolicySettings{Z2: &Range{0.6999, 0.7001}})
	if below, above := p.mapColour(0.5, 0.47), p.mapColour(0.5, 0.53); below != channels(actionPalette[1]) || above != channels(actionPalette[3]) {
		t.Errorf("around the focus the colours are %v and %v", below, above)
	}
}
