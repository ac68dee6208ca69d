// Package graphs turns the adjacency matrix of a simple graph into its other matrices,
// and into graph6.
package graphs

import (
	"errors"
	"fmt"
)

// Kind names a matrix of a graph. The empty Kind is Adjacency.
type Kind string

// The matrices of a graph with adjacency matrix A and degree matrix D.
const (
	Adjacency Kind = "adjacency" // A
	Laplacian Kind = "laplacian" // D − A
	Signless  Kind = "signless"  // D + A
	Seidel    Kind = "seidel"    // J − I − 2A
	Distance  Kind = "distance"  // of a connected graph
)

// Edge returns the entry that joins two vertices in this kind of matrix.
func (k Kind) Edge() int64 {
	if k == Laplacian || k == Seidel {
		return -1
	}
	return 1
}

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
// the given kind.
func Convert(a [][]int64, kind Kind) error {
	switch kind {
	case "", Adjacency:
	case Laplacian:
		addDegrees(a, -1)
	case Signless:
		addDegrees(a, 1)
	case Seidel:
		for i, row := range a {
			for j := range row {
				row[j] = 1 - 2*row[j]
			}
			row[i] = 0
		}
	case Distance:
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
