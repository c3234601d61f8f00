package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/greenlight/greenlight/internal/atomicfile"
	"github.com/greenlight/greenlight/internal/quote"
)

// outputFlags lists the flags of the command that name what it writes.
func outputFlags(c *cli.Context) []string {
	if c.Command.Name == "generate" {
		return []string{"out", "labels"}
	}
	return []string{"out", "plot", "labels-out"}
}

// routeStdout runs before every command. It takes "-" for the standard output,
// and keeps that for the file alone by moving the report to stderr.
func routeStdout(c *cli.Context) error {
	taken := ""
	for _, flag := range outputFlags(c) {
		if c.String(flag) != "-" && !atomicfile.IsStdout(c.String(flag)) {
			continue
		}
		if flag == "out" && slices.Contains([]string{"sweep", "experiments"}, c.Command.Name) {
			return wrongCall(errors.New("--out names a folder here, so it cannot be the standard output"))
		}
		if taken != "" {
			return wrongCall(fmt.Errorf("--%s and --%s cannot both go to the standard output", taken, flag))
		}
		if err := c.Set(flag, atomicfile.Stdout); err != nil {
			return err
		}
		taken = flag
		c.App.Writer = c.App.ErrWriter
	}
	return nil
}

// checkOutput refuses, before any long work, a file flag whose extension is not
// one of those given, which cannot be written, or which names an input. A stream
// needs no extension, and then gets CSV if that is among them, or else the first.
func checkOutput(c *cli.Context, flag string, extensions ...string) error {
	if !c.IsSet(flag) {
		return nil
	}
	path := c.String(flag)
	if len(extensions) > 0 {
		format := atomicfile.Extension(path, extensions[max(0, slices.Index(extensions, ".csv"))])
		if !slices.Contains(extensions, format) {
			return wrongCall(fmt.Errorf("--%s %s: unknown extension %q; use %s", flag, path, filepath.Ext(path), strings.Join(extensions, ", ")))
		}
		if path == atomicfile.Stdout && format != ".csv" && term.IsTerminal(int(os.Stdout.Fd())) {
			return wrongCall(fmt.Errorf("--%s would write %s to the terminal; redirect it or name a file", flag, format))
		}
	}
	for _, input := range c.Args().Slice() {
		if sameFile(input, path) {
			return wrongCall(fmt.Errorf("--%s %s would overwrite the input", flag, path))
		}
	}
	return atomicfile.Check(path)
}

// sameFile passes over devices: a terminal may well be both read and written.
func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode()&os.ModeDevice == 0 && os.SameFile(first, second)
}

// noteWritten is how every command tells of a file that it has written.
func noteWritten(c *cli.Context, path string) {
	if path != atomicfile.Stdout {
		note(c, "wrote "+quote.Name(path))
	}
}
