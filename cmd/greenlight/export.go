package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/output"
	"github.com/greenlight/greenlight/policy"
)

const figureNames = "overview, map, zoom, value, actions, cost or positions"

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "turn a stored policy into a figure, an interactive page or a table",
		UsageText: "greenlight export POLICY.parquet --out FILE [options]",
		Description: `The extension of --out picks the form: .png, .svg or .pdf for a figure, .html for a
page that works offline, .csv or NumPy's .npz for the table. The map of three blocks is
their table, and in the overview a window sets its zoom. With more blocks the map is a
slice of the policy, in which two blocks' positions vary around one step of the schedule.

Examples:
  greenlight export policy.parquet --out policy.pdf
  greenlight export policy.parquet --out zoom.svg --figure zoom --z1 8:11 --z2 1.2:1.5
  greenlight export policy.parquet --out policy.html
  greenlight export policy.parquet --out map.csv --z1 :6 --stride 20,1
  greenlight export five.parquet --out meet.png --figure positions
  greenlight export five.parquet --out slice.csv --step 200 --axes 2,5`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write to `FILE`.png, .svg, .pdf, .html, .csv or .npz; - is CSV on stdout", TakesFile: true},
			titleFlag(),
			&cli.StringFlag{Name: "figure", Usage: "`NAME` of the figure: " + figureNames, DefaultText: "overview"},
			&cli.StringFlag{Name: "z1", Usage: "window `A:B` in z1, the decades of cash above eps; an end may be left out"},
			&cli.StringFlag{Name: "z2", Usage: "window `A:B` in z2, the direction of the cash, from -2 to 2"},
			&cli.StringFlag{Name: "stride", Usage: "in the table, keep every `N`th grid point; N,M for z1 and z2 apart", DefaultText: "1"},
			&cli.IntFlag{Name: "step", Usage: "slice the policy through the state after step `N`", DefaultText: "where half of the cost is spent"},
			&cli.StringFlag{Name: "axes", Usage: "the two `BLOCKS` whose positions vary in the slice, such as 2,5"},
		},
		Action: runExport,
	}
}

func runExport(c *cli.Context) error {
	path, err := oneArgument(c, "policy file")
	if err == nil && !c.IsSet("out") {
		err = flagError(c, errors.New("export needs --out FILE"), true)
	}
	settings, settingsErr := exportSettings(c)
	if err := cmp.Or(err, checkOutput(c, "out", slices.Concat(plotExtensions, []string{".csv", ".npz"})...), settingsErr); err != nil {
		return err
	}
	solution, err := policy.Read(c.Context, path)
	if err != nil {
		return err
	}
	ofStream := ".csv"
	if c.IsSet("figure") {
		ofStream = ".png"
	}
	err = showPolicy(c.Context, c, c.String("out"), ofStream, solution, settings)
	if errors.Is(err, output.ErrInapplicable) {
		return wrongCall(err)
	}
	return err
}

func exportSettings(c *cli.Context) (s output.PolicySettings, err error) {
	s.View = output.View(c.String("figure"))
	if c.IsSet("figure") && !slices.Contains(output.Views(), s.View) {
		return s, wrongCall(fmt.Errorf("--figure %s: unknown figure; use %s", s.View, figureNames))
	}
	var z1Err, z2Err error
	s.Z1, z1Err = windowRange(c, "z1")
	s.Z2, z2Err = windowRange(c, "z2")
	if c.IsSet("stride") {
		s.Z1Stride, s.Z2Stride, err = parseStrides(c.String("stride"))
	}
	if c.IsSet("step") {
		s.Step = new(c.Int("step"))
	}
	if c.IsSet("axes") && err == nil {
		s.Axes, err = parseAxes(c.String("axes"))
	}
	return s, cmp.Or(z1Err, z2Err, err)
}

func parseAxes(text string) (*[2]int, error) {
	numbers, err := parseList("axes", text, "a block's number", strconv.Atoi)
	if err == nil && len(numbers) != 2 {
		err = wrongCall(fmt.Errorf("--axes %s: give two blocks, such as 2,5", text))
	}
	if err != nil {
		return nil, err
	}
	return &[2]int{numbers[0] - 1, numbers[1] - 1}, nil
}

func windowRange(c *cli.Context, flag string) (*output.Range, error) {
	if !c.IsSet(flag) {
		return nil, nil
	}
	malformed := wrongCall(fmt.Errorf("--%s %s: give a window as A:B, such as 1.2:1.5", flag, c.String(flag)))
	texts := strings.Split(strings.ReplaceAll(c.String(flag), ",", ":"), ":")
	ends := []float64{math.Inf(-1), math.Inf(1)}
	if len(texts) != len(ends) {
		return nil, malformed
	}
	for i, text := range texts {
		text = strings.TrimSpace(text)
		if text == "" {
			continue
		}
		var err error
		ends[i], err = strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(ends[i]) {
			return nil, malformed
		}
	}
	return &output.Range{From: ends[0], To: ends[1]}, nil
}

func parseStrides(text string) (z1, z2 int, err error) {
	strides, err := parseList("stride", text, "a whole number", strconv.Atoi)
	switch {
	case err != nil:
		return 0, 0, err
	case len(strides) > 2:
		return 0, 0, wrongCall(fmt.Errorf("--stride %s: give one number, or one for z1 and one for z2", text))
	case slices.Min(strides) < 1:
		return 0, 0, fmt.Errorf("--stride is %s: it must be positive", text)
	}
	return strides[0], strides[len(strides)-1], nil
}
