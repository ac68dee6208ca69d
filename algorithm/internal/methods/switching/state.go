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

// numbers gives vectors numbers in the order met, so that negation negates the number.
type numbers struct {
	mutex sync.Mutex
	known map[string]int32
}

func (n *numbers) of(v []exact.Int) int32 {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	key := string(exact.AppendPacked(nil, v))
	if n.known[key] == 0 {
		number := int32(len(n.known)/2 + 1)
		n.known[key], n.known[string(exact.AppendPacked(nil, exact.Scaled(exact.New(-1), v)))] = number, -number
	}
	return n.known[key]
}

// labeller makes the graphs of one worker. A label stands for an inner product and an X-product,
// each times ℓ.
type labeller struct {
	*problem
	// All workers use the shared numbers. Each remembers those that it has met, to spare the lock.
	shared *numbers
	met    map[string]int32
	// ofCoordinate is n by n. ofTwins[i] describes the twins from i on.
	ofCoordinate, ofTwins []int32

	zero    field.Element
	key     []byte
	storage []int32
}

func newLabeller(p *problem, shared *numbers) *labeller {
	l := &labeller{problem: p, shared: shared, met: map[string]int32{}, zero: make(field.Element, p.r)}
	for entry := range slices.Chunk(exact.Scaled(exact.New(p.level), p.x.Num), p.r) {
		l.ofCoordinate = append(l.ofCoordinate, l.label(l.zero, entry))
	}
	for i, end := range p.end {
		count := exact.Ints(int64(int(end) - i))
		l.ofTwins = append(l.ofTwins, shared.of(slices.Concat(count, p.x.At(i, i), p.x.At(i, int(end)-1))))
	}
	return l
}

func (l *labeller) label(inner, product field.Element) int32 {
	if exact.IsZero(inner) && exact.IsZero(product) {
		return 0
	}
	l.key = exact.AppendPacked(exact.AppendPacked(l.key[:0], inner), product)
	number := l.met[string(l.key)]
	if number == 0 {
		number = l.shared.of(slices.Concat(inner, product))
		l.met[string(l.key)] = number
	}
	return number
}

// labelColumns labels the products of the columns of f, as far as that is not done.
func (l *labeller) labelColumns(f *frame) {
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
	// Modulo 3, a vertex's colour tells columns, touched coordinates and fresh ones apart.
	for v := range s.N {
		switch colour := &s.Labels[v*s.N+v]; {
		case v >= len(s.coordinates):
			*colour *= 3
		case f.isFresh(s.coordinates[v]):
			*colour = 3*l.ofTwins[s.coordinates[v]] + 2
		default:
			*colour = *colour*3 + 1
		}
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
