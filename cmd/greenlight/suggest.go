package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// noCommand runs when the first argument is missing or names no command.
func noCommand(c *cli.Context) error {
	if c.NArg() == 0 {
		return cli.ShowAppHelp(c)
	}
	return unknownCommand(c.App, c.Args().First())
}

func unknownCommand(app *cli.App, name string) error {
	return wrongCall(fmt.Errorf("unknown command %q%s; see 'greenlight --help'", name, suggest(name, "", commandNames(app))))
}

func commandNames(app *cli.App) (names []string) {
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	return names
}

// suggest returns a remark that names the nearest choice, or nothing if none is near.
func suggest(typed, prefix string, choices []string) (remark string) {
	const boostAbove, prefixLength = 0.7, 4 // Winkler's values
	nearest := 0.75
	for _, choice := range choices {
		if likeness := smetrics.JaroWinkler(strings.ToLower(typed), choice, boostAbove, prefixLength); likeness > nearest {
			nearest, remark = likeness, fmt.Sprintf(" (did you mean %s%s?)", prefix, choice)
		}
	}
	return remark
}
