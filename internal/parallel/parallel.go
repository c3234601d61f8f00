// Package parallel runs jobs that cannot fail on several workers. It touches nothing else.
package parallel

import "golang.org/x/sync/errgroup"

// For runs the jobs, at most workers at a time, and returns when all are done.
func For(jobs, workers int, job func(index int)) {
	var group errgroup.Group
	group.SetLimit(workers)
	for index := range jobs {
		group.Go(func() error {
			job(index)
			return nil
		})
	}
	_ = group.Wait() // no job fails
}
