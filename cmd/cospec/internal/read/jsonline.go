package read

// tryJSONLine reads the commonest input, a JSON matrix of small integers on one line.
func (r *Reader) tryJSONLine(l line) bool {
	rows := r.scratch.parseJSON(l.text, r.options)
	if rows == nil || l.cut || len(rows) == 1 && r.isListIndex() || r.operatorBelow() != nil {
		return false
	}
	r.startOneLine(l)
	r.emit(r.integerMatrix(l.number, rows))
	return true
}

// wordDigits is the most digits that always fit in an int64.
const wordDigits = 18

// parseJSON returns the rows of a square symmetric matrix within the limits, valid
// until the next call. For any other text it returns nil, and leaves it to the
// general reader to accept it or to say what is wrong.
func (s *scratch) parseJSON(text string, o Options) [][]int64 {
	c := cursor{text: text}
	if !c.take('[') {
		return nil
	}
	s.entries = s.entries[:0]
	n, height := 0, 0
	for more := true; more; more = c.take(',') {
		if !c.take('[') {
			return nil
		}
		for more := true; more; more = c.take(',') {
			v, ok := c.integer(min(wordDigits, o.MaxDigits))
			if !ok || len(s.entries)-height*n >= o.MaxSize {
				return nil
			}
			s.entries = append(s.entries, v)
		}
		if height++; height == 1 {
			n = len(s.entries)
		}
		if !c.take(']') || len(s.entries) != height*n || height > n {
			return nil
		}
	}
	if !c.take(']') || c.at < len(text) || height != n {
		return nil
	}
	rows := s.square(n)
	for i, row := range rows {
		for j := range i {
			if row[j] != rows[j][i] {
				return nil
			}
		}
	}
	return rows
}

type cursor struct {
	text string
	at   int
}

func (c *cursor) takeHere(b byte) bool {
	if c.at < len(c.text) && c.text[c.at] == b {
		c.at++
		return true
	}
	return false
}

func (c *cursor) take(b byte) bool {
	for c.takeHere(' ') {
	}
	return c.takeHere(b)
}

// integer reads an integer, bare or in quotes as records have it.
func (c *cursor) integer(maxDigits int) (v int64, ok bool) {
	quoted := c.take('"')
	negative := c.takeHere('-')
	start := c.at
	for ; c.at < len(c.text) && c.text[c.at]-'0' <= 9; c.at++ {
		v = 10*v + int64(c.text[c.at]-'0')
	}
	if negative {
		v = -v
	}
	return v, c.at > start && c.at-start <= maxDigits && (!quoted || c.takeHere('"'))
}
