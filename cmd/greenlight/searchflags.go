package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/mdp"
)

// searchFlags adjust mdp.Solve.
func searchFlags() []cli.Flag {
	return []cli.Flag{
		&cli.IntFlag{Name: "z1-points", Value: mdp.DefaultZ1Points, Usage: "`ROWS` of the policy table"},
		&cli.IntFlag{Name: "z2-points", Value: mdp.DefaultZ2Points, Usage: "`COLUMNS` of the policy table"},
		&cli.BoolFlag{Name: "no-table", Usage: "solve three blocks without a table, as any other number", DisableDefaultText: true},
		&cli.Float64Flag{Name: "budget", Value: mdp.DefaultBudget, Usage: "`STATES` that the search may examine"},
		&cli.StringFlag{Name: "time-limit", Usage: "search for at most this `TIME`, such as 90s or 5m, in place of the default budget"},
		&cli.StringFlag{Name: "gap", Usage: "stop once the lower bound is within this `SHARE` of the cost, such as 0.01 or 1%", DefaultText: "0"},
		&cli.IntFlag{Name: "workers", Usage: "goroutines to use; the result is the same for any `NUMBER`", DefaultText: "all cores"},
		&cli.Uint64Flag{Name: "seed", Usage: "`SEED` of the search's random choices"},
	}
}

func searchSettings(c *cli.Context) (mdp.Settings, error) {
	s := mdp.Settings{
		Z1Points: c.Int("z1-points"), Z2Points: c.Int("z2-points"), NoTable: c.Bool("no-table"),
		Workers: c.Int("workers"), Seed: c.Uint64("seed"),
	}
	// In the library a zero means the default, which a typed zero must not.
	for _, flag := range []struct {
		name  string
		least float64
	}{{"z1-points", 2}, {"z2-points", 3}, {"budget", 1}, {"workers", 1}} {
		if c.IsSet(flag.name) && !(c.Float64(flag.name) >= flag.least) {
			return s, fmt.Errorf("--%s is %s: it must be positive, and at least %v", flag.name, c.String(flag.name), flag.least)
		}
	}
	if c.IsSet("budget") {
		s.Budget = int64(min(c.Float64("budget"), math.MaxInt64/2))
	}
	var err error
	if c.IsSet("gap") {
		s.Gap, err = parseGap(c.String("gap"))
	}
	if c.IsSet("time-limit") && err == nil {
		s.TimeLimit, err = parseTimeLimit(c.String("time-limit"))
	}
	return s, err
}

func parseGap(text string) (float64, error) {
	number, inPercent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return 0, wrongCall(fmt.Errorf("--gap %s: give a share such as 0.01 or 1%%", text))
	}
	if inPercent {
		gap /= 100
	}
	if !(gap >= 0 && gap < 1) {
		return 0, fmt.Errorf("--gap is %s: it is a share of the cost from 0 to below 1, such as 0.01 or 1%%", text)
	}
	return gap, nil
}

func parseTimeLimit(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil {
		return 0, wrongCall(fmt.Errorf("--time-limit %s: give a time such as 90s or 5m", text))
	}
	if limit <= 0 {
		return 0, fmt.Errorf("--time-limit is %s: it must be positive", text)
	}
	return limit, nil
}
