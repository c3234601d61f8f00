// Package generate makes the synthetic graphs on which RLGL is studied.
//
// [Sample] draws a stochastic block model: each pair of nodes is linked with a
// probability that depends only on their blocks. [MeanField] is the average of
// all such samples, a complete graph whose weights are those probabilities.
// [TwoWheels] is a small graph with two clusters and uneven degrees.
//
// Each returns a [Source], which holds no edges but makes them anew on each
// use, so that a graph of any size streams to a file in little memory.
package generate
