package read

import (
	"math/bits"
	"strings"

	"github.com/cospec/cospec/internal/graphs"
)

// nauty's formats pack six bits in each character, offset by 63. They are
// decoded here because gonum has no sparse6, and its graph6 gives no cause for a
// bad string and parses the size again for every pair of vertices.
const sixBitOffset = 63

func isPrintable6(text string) bool {
	for i := range len(text) {
		if text[i]-sixBitOffset > 63 {
			return false
		}
	}
	return text != ""
}

// bitAt returns a bit of six-bit text, counted from the first and highest.
func bitAt(text string, at int) int { return int(text[at/6]-sixBitOffset) >> (5 - at%6) & 1 }

func bitsAt(text string, at, count int) (v int) {
	for i := range count {
		v = v<<1 | bitAt(text, at+i)
	}
	return v
}

// cutOrder splits off the number of vertices: one character, or ~ and three, or ~~ and six.
func cutOrder(text string) (n int, data string, ok bool) {
	if text != "" && text[0] != '~' {
		return int(text[0] - sixBitOffset), text[1:], true
	}
	skip, length := 1, 3
	if strings.HasPrefix(text, "~~") {
		skip, length = 2, 6
	}
	if len(text) < skip+length {
		return 0, "", false
	}
	return bitsAt(text[skip:], 0, 6*length), text[skip+length:], true
}

// graph6Length returns the characters that hold the edges of n vertices, capped so as not to overflow.
func graph6Length(n int) int {
	n = min(n, 1<<30)
	return (n*(n-1)/2 + 5) / 6
}

func isGraph6(text string) bool {
	if !isPrintable6(text) {
		return false
	}
	n, data, ok := cutOrder(text)
	return ok && len(data) == graph6Length(n) && isPadded(n, data)
}

// isPadded reports whether the bits after the last edge are 0.
func isPadded(n int, data string) bool {
	spare := 6*len(data) - n*(n-1)/2
	return spare == 0 || (data[len(data)-1]-sixBitOffset)&(1<<spare-1) == 0
}

// checkGraph6 checks the length and the padding of six-bit text.
func checkGraph6(number int, text string) *fault {
	const wrongLength = "%.20q is not a matrix, and as graph6 it is %s: %d vertices need %d characters, but it has %d"
	n, data, ok := cutOrder(text)
	switch want := len(text) - len(data) + graph6Length(n); {
	case !ok:
		return faultAt(number, "the graph6 string is cut short within its number of vertices")
	case len(text) < want:
		return faultAt(number, wrongLength, text, "cut short", n, want, len(text))
	case len(text) > want:
		return faultAt(number, wrongLength, text, "too long", n, want, len(text))
	case !isPadded(n, data):
		return faultAt(number, "%.20q is not a matrix, and as graph6 it is damaged: its last character has stray bits", text)
	}
	return nil
}

// decodeNauty reads a string of graph6 or sparse6, which may have its header.
func (r *Reader) decodeNauty(number int, text string) (parsed, *fault) {
	text = withoutNautyHeader(text)
	body, sparse := strings.CutPrefix(text, ":")
	switch {
	case strings.HasPrefix(text, "&"):
		return parsed{}, faultAt(number, "this is a directed graph in digraph6; only undirected graphs have a symmetric matrix")
	case strings.HasPrefix(text, ";"):
		return parsed{}, faultAt(number, "incremental sparse6 is not read; convert it with nauty's copyg -g")
	case !isPrintable6(body):
		return parsed{}, faultAt(number, "%.20q is not graph6 or sparse6, whose characters run from ? to ~", text)
	}
	n, data, ok := cutOrder(body)
	if f := r.checkSize(number, n); f != nil {
		return parsed{}, f
	}
	if !sparse {
		if f := checkGraph6(number, text); f != nil {
			return parsed{}, f
		}
		return r.decodeGraph6(number, text)
	}
	if !ok {
		return parsed{}, faultAt(number, "the sparse6 string is cut short within its number of vertices")
	}
	adjacency, f := decodeSparse6(number, n, data)
	if f != nil {
		return parsed{}, f
	}
	return r.adjacencyMatrix(number, adjacency, graphs.IsSimple(adjacency))
}

func withoutNautyHeader(text string) string {
	for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		text = strings.TrimPrefix(text, header)
	}
	return text
}

// decodeGraph6 reads a string that isGraph6.
func (r *Reader) decodeGraph6(number int, text string) (parsed, *fault) {
	n, _, _ := cutOrder(text)
	if f := r.checkSize(number, n); f != nil {
		return parsed{}, f
	}
	if r.options.GraphsOnly && n > 0 {
		return parsed{line: number, size: n, graph6: text, isGraph: true}, nil
	}
	adjacency := r.scratch.square(n)
	graphs.ReadGraph6(adjacency, text)
	return r.adjacencyMatrix(number, adjacency, true)
}

// decodeSparse6 reads pairs of a bit and a vertex x. The bit advances the
// current vertex v; then x > v moves v there, and any other x is joined to v.
func decodeSparse6(number, n int, data string) ([][]int64, *fault) {
	adjacency := graphs.Empty(n)
	width, at, v := bits.Len(uint(max(n-1, 0))), 0, 0
	for ; at+1+width <= 6*len(data); at += 1 + width {
		v += bitAt(data, at)
		x := bitsAt(data, at+1, width)
		if max(v, x) >= n {
			break
		}
		switch {
		case x > v:
			v = x
		case adjacency[x][v] != 0:
			return nil, faultAt(number, "the graph has the edge %d %d more than once; give a multigraph as its matrix", x, v)
		default:
			adjacency[x][v], adjacency[v][x] = 1, 1
		}
	}
	// What is left must be padding: less than a character, all ones but perhaps the first.
	if left := 6*len(data) - at; left >= 6 || left > 1 && bitsAt(data, at+1, left-1) != 1<<(left-1)-1 {
		return nil, faultAt(number, "the sparse6 string is damaged or cut short")
	}
	return adjacency, nil
}
