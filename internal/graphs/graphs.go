// Package graphs turns the adjacency matrix of a simple graph into its other matrices.
package graphs

import (
	"errors"
	"fmt"
)

// Empty returns the adjacency matrix of n vertices without edges.
func Empty(n int) [][]int64 {
	all, rows := make([]int64, n*n), make([][]int64, n)
	for i := range rows {
		rows[i] = all[i*n : (i+1)*n]
	}
	return rows
}

// IsSimple reports whether a symmetric matrix is the adjacency matrix of a simple graph.
func IsSimple(a [][]int64) bool {
	for i, row := range a {
		for j, x := range row {
			if x != 0 && (x != 1 || i == j) {
				return false
			}
		}
	}
	return true
}

// Convert overwrites the adjacency matrix of a simple graph with its matrix of
// the given kind, which is a value of algorithm.GraphMatrix.
func Convert(a [][]int64, kind string) error {
	switch kind {
	case "", "adjacency":
	case "laplacian":
		addDegrees(a, -1)
	case "signless":
		addDegrees(a, 1)
	case "seidel":
		for i, row := range a {
			for j := range row {
				row[j] = 1 - 2*row[j]
			}
			row[i] = 0
		}
	case "distance":
		return toDistances(a)
	default:
		return fmt.Errorf("%q is not a matrix of a graph: use adjacency, laplacian, signless, seidel or distance", kind)
	}
	return nil
}

func addDegrees(a [][]int64, sign int64) {
	for i, row := range a {
		var degree int64
		for j, x := range row {
			degree += x
			row[j] = sign * x
		}
		row[i] = degree
	}
}

// ErrDisconnected reports a graph that has no distance matrix.
var ErrDisconnected = errors.New("the graph is not connected, so it has no distance matrix")

func toDistances(a [][]int64) error {
	neighbours := make([][]int, len(a))
	for i, row := range a {
		for j, x := range row {
			if x == 1 {
				neighbours[i] = append(neighbours[i], j)
			}
		}
	}
	queue := make([]int, 0, len(a))
	for source, distance := range a {
		clear(distance)
		queue = append(queue[:0], source)
		for at := 0; len(queue) < len(a); at++ {
			if at == len(queue) {
				return ErrDisconnected
			}
			for _, v := range neighbours[queue[at]] {
				if distance[v] == 0 && v != source {
					distance[v] = distance[queue[at]] + 1
					queue = append(queue, v)
				}
			}
		}
	}
	return nil
}
