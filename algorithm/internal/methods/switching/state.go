package switching

import (
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/internal/exact"
)

// state is all that the future of a frame depends on: the inner products and
// X-products among its columns and its unsaturated coordinates.
//
// Lemma: frames with isomorphic states complete to the same mates. Proof: those
// vectors span Kⁿ, so an isomorphism is an isometry that commutes with X. Further
// columns vanish on the saturated coordinates, so it only permutes and negates
// their entries. It fixes the all-ones vector if it uses no signs.
type state struct {
	canon.Graph
	// coordinates are the first vertices, and the columns follow. The first fresh
	// member of a class of twins stands for all the fresh ones.
	coordinates []int32
}

// labels numbers pairs of an inner product and an X-product, each times ℓ, in the order
// met, so that negation negates the number. All workers use the same numbers.
type labels struct {
	mutex        sync.Mutex
	numbers      map[string]int32
	colours      map[colour]int32
	ofCoordinate []int32 // n by n
	key          []byte
	zero         field.Element
}

// labeller makes the graphs of one worker.
type labeller struct {
	*problem
	*labels
	storage []int32
}

// colour describes a vertex. Count is the number of fresh twins that it stands
// for, inner their label with each other; it is 0 for others, and −1 for a column.
type colour struct{ diagonal, count, inner int32 }

func newLabels(p *problem) *labels {
	l := &labels{numbers: map[string]int32{}, colours: map[colour]int32{}, zero: make(field.Element, p.r)}
	for entry := range slices.Chunk(exact.Scaled(exact.New(p.level), p.x.Num), p.r) {
		l.ofCoordinate = append(l.ofCoordinate, l.label(l.zero, entry))
	}
	return l
}

// label and colour need the mutex.
func (l *labels) label(inner, product field.Element) int32 {
	if exact.IsZero(inner) && exact.IsZero(product) {
		return 0
	}
	l.key = exact.AppendKey(exact.AppendKey(l.key[:0], inner), product)
	number, known := l.numbers[string(l.key)]
	if !known {
		number = int32(len(l.numbers)/2 + 1)
		opposite := exact.Scaled(exact.New(-1), slices.Concat(inner, product))
		l.numbers[string(l.key)], l.numbers[string(exact.AppendKey(nil, opposite))] = number, -number
	}
	return number
}

func (l *labels) colour(c colour) int32 {
	number, known := l.colours[c]
	if !known {
		number = int32(len(l.colours))
		l.colours[c] = number
	}
	return number
}

// labelColumns labels the products of the columns of f, as far as that is not done.
func (l *labeller) labelColumns(f *frame) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for r := l.r; f.size > 0 && !f.labelled; f = f.parent {
		f.labelled = true
		for i := range l.n {
			f.toCoordinate[i] = l.label(f.dense[i*r:(i+1)*r], f.image[i*r:(i+1)*r])
		}
		for g := f; g.size > 0; g = g.parent {
			product := l.dot(f.column, g.image)
			for m, c := range product {
				product[m] = c.Div(exact.New(l.level))
			}
			f.toColumn[g.size-1] = l.label(l.zero, product)
		}
	}
}

// graph labels the given coordinates and the columns of f. Its storage is reused by the next call.
func (l *labeller) graph(f *frame, coordinates []int32) canon.Graph {
	l.labelColumns(f)
	n := len(coordinates) + f.size
	l.storage = slices.Grow(l.storage[:0], n*n)[:n*n]
	for a, i := range coordinates {
		for b, j := range coordinates {
			l.storage[a*n+b] = l.ofCoordinate[int(i)*l.n+int(j)]
		}
	}
	for a := n - 1; f.size > 0; a, f = a-1, f.parent {
		for b, i := range coordinates {
			l.storage[a*n+b], l.storage[b*n+a] = f.toCoordinate[i], f.toCoordinate[i]
		}
		for j, label := range f.toColumn {
			b := len(coordinates) + j
			l.storage[a*n+b], l.storage[b*n+a] = label, label
		}
	}
	return canon.Graph{N: n, Labels: l.storage, Signed: !l.filter.Generalized}
}

func (l *labeller) state(f *frame) state {
	s := state{coordinates: make([]int32, 0, l.n)}
	for i := range int32(l.n) {
		if i <= f.fresh[i] && f.weight[i] < l.fullWeight() {
			s.coordinates = append(s.coordinates, i)
		}
	}
	s.Graph = l.graph(f, s.coordinates)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for v := range s.N {
		c := colour{diagonal: s.Labels[v*s.N+v], count: -1}
		if v < len(s.coordinates) {
			i := s.coordinates[v]
			if c.count = 0; f.isFresh(i) {
				c.count = l.end[i] - i
			}
			if c.count > 1 {
				c.inner = l.ofCoordinate[int(i)*l.n+int(i)+1]
			}
		}
		s.Labels[v*s.N+v] = l.colour(c)
	}
	return s
}

// mate returns QᵀXQ for a closed frame.
func (l *labeller) mate(f *frame) canon.Graph {
	var fresh []int32
	for i := range int32(l.n) {
		if f.isFresh(i) {
			fresh = append(fresh, i)
		}
	}
	return l.graph(f, fresh)
}
