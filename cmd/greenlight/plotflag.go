package main

import (
	"context"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output"
)

var plotExtensions = []string{".png", ".svg", ".pdf", ".html"}

func plotFlag() cli.Flag {
	return &cli.StringFlag{Name: "plot", Usage: "draw the policy in `FILE`.png, .svg or .pdf, or as a page in .html", TakesFile: true}
}

func savePlot(ctx context.Context, c *cli.Context, solution *mdp.Solution) error {
	if !c.IsSet("plot") {
		return nil
	}
	return showPolicy(ctx, c, c.String("plot"), solution, output.PolicySettings{})
}

func showPolicy(ctx context.Context, c *cli.Context, path string, solution *mdp.Solution, settings output.PolicySettings) error {
	if err := output.SavePolicy(ctx, path, solution, settings); err != nil {
		return err
	}
	note(c, "wrote "+path)
	return nil
}
