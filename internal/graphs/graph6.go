package graphs

// AppendGraph6 appends the graph on n vertices in nauty's graph6, with no newline.
// It asks joined only about i < j.
func AppendGraph6(dst []byte, n int, joined func(i, j int) bool) []byte {
	const bias = 63
	// The four-byte size reaches 258047 vertices, more than any matrix in memory.
	if n > 62 {
		dst = append(dst, '~', bias+byte(n>>12&63), bias+byte(n>>6&63))
	}
	dst = append(dst, bias+byte(n&63))
	bit := 0
	for j := range n {
		for i := range j {
			if bit%6 == 0 {
				dst = append(dst, bias)
			}
			if joined(i, j) {
				dst[len(dst)-1] += 32 >> (bit % 6)
			}
			bit++
		}
	}
	return dst
}
