package boxes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
	"github.com/cospec/cospec/internal/exact"
)

// Field is what all searches over one field share. Elements are written on the tower's basis.
type Field struct {
	tower *tower.Tower
	r     int
	// The embeddings that agree on a subfield form a run.
	embeddings [][]float64
	// values[l] holds the conjugates of basis element l, and sizes[l] bounds the sum of the
	// magnitudes that each of them adds up.
	values [][]float64
	sizes  []float64
	steps  []step
	// actions[g][l] holds coordinate l of the images of the basis, or actions[g] is nil
	// if g does not keep the kernels of the steps.
	actions [][][]float64
}

// step settles the trace to one subfield, given that to the subfield before.
type step struct {
	// The trace depends on the coordinates from start on, and those from end on are known.
	start, end int
	// A conjugate of the trace is the sum of a run of conjugates. Each siblings of those
	// sum to a conjugate of the trace before, if there is one.
	run, siblings int
	// Of two siblings one settles the other, so only every stride-th is tested.
	stride int
	// sums[l] holds the conjugates of the trace of basis element l.
	sums [][]float64
	// form is the trace form of those traces, for the coordinates from start to end.
	form [][]exact.Int
}

// NewField prepares searches that pass through the subfields of a tower.
func NewField(ctx context.Context, t *tower.Tower) (*Field, error) {
	embeddings, err := t.Field.Embeddings(ctx)
	if err != nil {
		return nil, err
	}
	f := &Field{tower: t, r: t.Field.Degree, embeddings: slices.Clone(embeddings)}
	arranged := f.arrange()
	for _, b := range t.Basis {
		values, size := f.conjugates(b)
		f.values, f.sizes = append(f.values, values), append(f.sizes, size)
	}
	before := 0
	for j, traces := range t.Traces {
		if degree := t.Degree(j); degree == f.r || arranged {
			f.steps, before = append(f.steps, f.newStep(traces, before, degree)), degree
		}
	}
	for _, sigma := range t.Automorphisms {
		f.actions = append(f.actions, f.action(sigma))
	}
	return f, nil
}

// conjugates returns those of an element on the integral basis, and the greatest sum of
// magnitudes that one of them adds up.
func (f *Field) conjugates(a field.Element) (values []float64, size float64) {
	values, sizes := make([]float64, f.r), make([]float64, f.r)
	for l, c := range a {
		if x := c.Float64(); x != 0 {
			for sigma, embedding := range f.embeddings {
				values[sigma] += x * embedding[l]
				sizes[sigma] += math.Abs(x * embedding[l])
			}
		}
	}
	return values, slices.Max(sizes)
}

// arrange sorts the embeddings into runs, and reports whether these are proved right.
//
// Lemma. Let a trace to a subfield of degree d differ between every two of d runs. As it has
// at most d conjugates, each taken equally often, each run is a class of equal restrictions.
func (f *Field) arrange() bool {
	generic, random := make(field.Element, f.r), rand.New(rand.NewPCG(1, 1))
	for l := range generic {
		generic[l] = exact.New(random.Int64N(maxEntry))
	}
	run := f.r
	for j, traces := range f.tower.Traces[:len(f.tower.Traces)-1] {
		trace := field.Entrywise(traces, generic)
		coefficients := inFloats(trace)
		for part := range slices.Chunk(f.embeddings, run) {
			slices.SortStableFunc(part, func(a, b []float64) int {
				return cmp.Compare(floats.Dot(a, coefficients), floats.Dot(b, coefficients))
			})
		}
		run = f.r / f.tower.Degree(j)
		values, size := f.conjugates(trace)
		for a, x := range values {
			if slices.ContainsFunc(values[:a-a%run], func(y float64) bool { return math.Abs(x-y) <= roundoff*float64(f.r)*size }) {
				return false
			}
		}
	}
	return true
}

func (f *Field) newStep(traces []field.Element, before, degree int) step {
	s := step{start: f.r - degree, end: f.r - before, run: f.r / degree, stride: 1}
	if before > 0 {
		s.siblings = degree / before
	}
	if s.siblings == 2 {
		s.stride = 2
	}
	for _, values := range f.values {
		sums := make([]float64, degree)
		s.sum(sums, values)
		s.sums = append(s.sums, sums)
	}
	own := make([]field.Element, 0, s.end-s.start)
	for _, b := range f.tower.Basis[s.start:s.end] {
		own = append(own, field.Entrywise(traces, b))
	}
	s.form = exact.Rows(len(own), len(own))
	for i, trace := range own {
		paired := field.Entrywise(f.tower.Field.TraceForm, trace)
		for j, other := range own {
			s.form[i][j] = exact.Dot(paired, other)
		}
	}
	return s
}

// sum adds up each run of conjugates.
func (s *step) sum(dst, conjugates []float64) {
	for j := range dst {
		total := 0.0
		for _, c := range conjugates[j*s.run:][:s.run] {
			total += c
		}
		dst[j] = total
	}
}

// tested returns the conjugates that are tested of the trace of the step's part of an element.
func (s *step) tested(element []float64) []float64 {
	all := make([]float64, len(s.sums[0]))
	for l := s.start; l < s.end; l++ {
		addScaled(all, element[l], s.sums[l])
	}
	for j := range len(all) / s.stride {
		all[j] = all[j*s.stride]
	}
	return all[:len(all)/s.stride]
}

func (f *Field) action(sigma []field.Element) [][]float64 {
	action := rowsOfFloats(f.r, f.r)
	for from, b := range f.tower.Basis {
		for l, x := range inFloats(field.Entrywise(f.tower.Coordinates, field.Entrywise(sigma, b))) {
			leaves := x != 0 && slices.ContainsFunc(f.steps, func(s step) bool { return from < s.start && l >= s.start })
			if leaves || math.Abs(x) > maxEntry {
				return nil
			}
			action[l][from] = x
		}
	}
	return action
}

func inFloats(v []exact.Int) []float64 {
	out := make([]float64, len(v))
	for i, x := range v {
		out[i] = x.Float64()
	}
	return out
}

func rowsOfFloats(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

// From this length gonum's assembly repays its call.
const longVector = 12

func addScaled(dst []float64, x float64, src []float64) {
	switch {
	case x == 0:
	case len(dst) >= longVector:
		floats.AddScaled(dst, x, src[:len(dst)])
	default:
		for i, y := range src[:len(dst)] {
			dst[i] += x * y
		}
	}
}

func dot(a, b []float64) (sum float64) {
	if len(a) >= longVector {
		return floats.Dot(a, b[:len(a)])
	}
	for i, y := range b[:len(a)] {
		sum += a[i] * y
	}
	return sum
}
