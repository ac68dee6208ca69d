package main

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/cospec/cospec/algorithm"
)

// A workload is a stream of seeded matrices and what is asked about them.
type workload struct {
	section, name string
	// x places the workload on the axis of its section's plot.
	x       float64
	count   int
	field   string
	options algorithm.Options
	draw    ensemble
	// baselines adds Algorithm 1 and the floor.
	baselines bool
}

type ensemble func(*rand.Rand) [][]*big.Int

func symmetric(n int, entry func(random *rand.Rand, i, j int) *big.Int) ensemble {
	return func(random *rand.Rand) [][]*big.Int {
		rows := make([][]*big.Int, n)
		for i := range rows {
			rows[i] = make([]*big.Int, n)
			for j := range i + 1 {
				rows[i][j] = entry(random, i, j)
				rows[j][i] = rows[i][j]
			}
		}
		return rows
	}
}

func uniform(n int, bound int64) ensemble {
	return symmetric(n, func(random *rand.Rand, _, _ int) *big.Int { return big.NewInt(random.Int64N(2*bound+1) - bound) })
}

func digits(n, count int) ensemble {
	return symmetric(n, func(random *rand.Rand, _, _ int) *big.Int {
		x := new(big.Int)
		for range count {
			x.Add(x.Mul(x, big.NewInt(10)), big.NewInt(random.Int64N(10)))
		}
		return x
	})
}

// edges returns the graphs in which each pair that may be an edge is one by a fair coin.
func edges(n int, may func(i, j int) bool) ensemble {
	return symmetric(n, func(random *rand.Rand, i, j int) *big.Int {
		if i == j || !may(i, j) {
			return new(big.Int)
		}
		return big.NewInt(random.Int64N(2))
	})
}

func graph(n int) ensemble     { return edges(n, func(_, _ int) bool { return true }) }
func bipartite(n int) ensemble { return edges(n, func(i, j int) bool { return (i+j)%2 == 1 }) }

func laplacian(n int) ensemble {
	return func(random *rand.Rand) [][]*big.Int {
		rows := graph(n)(random)
		for i, row := range rows {
			degree := new(big.Int)
			for j, a := range row {
				degree.Add(degree, a)
				row[j] = new(big.Int).Neg(a)
			}
			row[i] = degree
		}
		return rows
	}
}

func seidel(n int) ensemble {
	return symmetric(n, func(random *rand.Rand, i, j int) *big.Int {
		if i == j {
			return new(big.Int)
		}
		return big.NewInt(2*random.Int64N(2) - 1)
	})
}

// triangular is the line graph of the complete graph on m points.
func triangular(m int) ensemble {
	var pairs []uint
	for a := range m {
		for b := range a {
			pairs = append(pairs, 1<<a|1<<b)
		}
	}
	return symmetric(len(pairs), func(_ *rand.Rand, i, j int) *big.Int {
		if i != j && pairs[i]&pairs[j] != 0 {
			return big.NewInt(1)
		}
		return new(big.Int)
	})
}

// cosine names the field of 2cos(π/2d), whose degree d is a power of 2.
func cosine(degree int) string { return fmt.Sprintf("Q(cos(2pi/%d))", 4*degree) }

const fourRoots = "Q(sqrt2,sqrt3,sqrt5,sqrt7)"

// The sections, in the order of the report.
const (
	methods  = "Methods"
	hard     = "Hard inputs"
	bySize   = "Size"
	byDigits = "Digits of the entries"
	byDegree = "Degree of the field"
	large    = "Large fields"
	level    = "Level 2, generalized"
)

func workloads() (all []workload) {
	add := func(section, name string, x, count int, field string, draw ensemble) *workload {
		all = append(all, workload{section: section, name: name, x: float64(x), count: count, field: field, draw: draw,
			options: algorithm.Options{PrimeBound: 10000}, baselines: section == methods})
		return &all[len(all)-1]
	}
	for _, n := range []int{5, 10, 15, 20} {
		add(methods, fmt.Sprintf("uniform %d, Q", n), n, 1000, "Q", uniform(n, 100))
	}
	add(methods, "graph 9, Q", 9, 1000, "Q", graph(9))
	add(methods, "graph 20, Q", 20, 20, "Q", graph(20))
	add(methods, "uniform 4, Q(√2)", 4, 200, "Q(sqrt2)", uniform(4, 100))
	add(methods, "uniform 8, Q(√5)", 8, 30, "Q(sqrt5)", uniform(8, 100))
	for _, d := range []int{2, 3, 5, 6, 7} {
		add(hard, fmt.Sprintf("uniform 10, Q(√%d)", d), d, 1000, fmt.Sprintf("Q(sqrt%d)", d), uniform(10, 100))
	}
	add(hard, "graph 50, Q", 50, 100, "Q", graph(50))
	add(hard, "graph 100, Q", 100, 100, "Q", graph(100))
	add(hard, "bipartite 20, Q", 20, 100, "Q", bipartite(20))
	add(hard, "Laplacian 20, Q", 20, 100, "Q", laplacian(20))
	add(hard, "Seidel 8, Q", 8, 20, "Q", seidel(8))
	for _, size := range [][2]int{{5, 10000}, {10, 3000}, {20, 1000}, {50, 50}, {100, 20}, {200, 5}, {500, 1}, {1000, 1}} {
		add(bySize, fmt.Sprintf("n = %d", size[0]), size[0], size[1], "Q", uniform(size[0], 100))
	}
	for _, count := range []int{1, 3, 10, 30, 100, 300, 1000} {
		add(byDigits, fmt.Sprintf("n = 5, below 10^%d", count), count, 100, "Q", digits(5, count))
	}
	add(byDegree, "n = 3, degree 1", 1, 50, "Q", uniform(3, 5))
	for degree := 2; degree <= 64; degree *= 2 {
		add(byDegree, fmt.Sprintf("n = 3, degree %d", degree), degree, 50, cosine(degree), uniform(3, 5))
	}
	add(large, "4 by 4, Q(√2,√3,√5,√7)", 16, 500, fourRoots, uniform(4, 5))
	add(large, "4 by 4, degree 16", 16, 500, cosine(16), uniform(4, 5))
	add(large, "4 by 4, Q(cos(2π/105))", 24, 500, "Q(cos(2pi/105))", uniform(4, 5))
	add(large, "3 by 3, degree 32", 32, 500, cosine(32), uniform(3, 5))
	add(large, "3 by 3, degree 64", 64, 500, cosine(64), uniform(3, 5))
	add(large, "uniform 10, degree 64", 64, 20, cosine(64), uniform(10, 100))
	switching := algorithm.Options{Level: 2, Generalized: true}
	add(level, "graph 50", 50, 20, "Q", graph(50)).options = switching
	add(level, "T(8)", 28, 1, "Q", triangular(8)).options = switching
	return all
}

// inputs draws the matrices, passing over those that the search would refuse.
func (w workload) inputs(ctx context.Context) ([][][]*big.Int, error) {
	var inputs [][][]*big.Int
	for random := rand.New(rand.NewPCG(1, 0)); len(inputs) < w.count; {
		rows := w.draw(random)
		// Large random matrices have simple spectra, and Δ would take long.
		if w.options.Level == 0 && len(rows) <= 20 && w.section != byDigits {
			x, err := algorithm.NewBigMatrix(rows)
			if err != nil {
				return nil, err
			}
			certificate, err := algorithm.Certify(ctx, x, algorithm.Options{})
			if err != nil {
				return nil, err
			}
			if len(certificate.Discriminant.Coefficients()) == 0 {
				continue
			}
		}
		inputs = append(inputs, rows)
	}
	return inputs, nil
}
