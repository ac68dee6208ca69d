package graphs

// graph6 packs six bits in each character, from '?' up.
const sixBits = '?'

// Graph6Order returns the number of vertices of a graph6 string without a header,
// and whether the string is well formed.
func Graph6Order(text string) (n int, ok bool) {
	for i := range len(text) {
		if text[i]-sixBits > 63 {
			return 0, false
		}
	}
	n, data := splitGraph6(text)
	padding := 6*len(data) - n*(n-1)/2
	if n < 0 || padding < 0 || padding > 5 {
		return 0, false
	}
	return n, padding == 0 || (data[len(data)-1]-sixBits)&(1<<padding-1) == 0
}

// splitGraph6 returns the order, or −1, and the bits of the edges. It knows the
// orders that AppendGraph6 writes.
func splitGraph6(text string) (n int, data string) {
	switch {
	case text != "" && text[0] != '~':
		return int(text[0] - sixBits), text[1:]
	case len(text) < 4 || text[1] == '~':
		return -1, ""
	}
	return int(text[1]-sixBits)<<12 | int(text[2]-sixBits)<<6 | int(text[3]-sixBits), text[4:]
}

// ReadGraph6 overwrites a, whose size is the Graph6Order of text, with the adjacency matrix.
func ReadGraph6(a [][]int64, text string) {
	data := text[len(text)-(len(a)*(len(a)-1)/2+5)/6:]
	next, left, held := 0, 0, int64(0)
	for j, row := range a {
		for i := range j {
			if left == 0 {
				held, left = int64(data[next]-sixBits), 6
				next++
			}
			left--
			bit := held >> (left & 7) & 1
			row[i], a[i][j] = bit, bit
		}
		row[j] = 0
	}
}

// FromGraph6 returns the adjacency matrix of a graph6 string, or nil if that is not well formed.
func FromGraph6(text string) [][]int64 {
	n, ok := Graph6Order(text)
	if !ok {
		return nil
	}
	a := Empty(n)
	ReadGraph6(a, text)
	return a
}
