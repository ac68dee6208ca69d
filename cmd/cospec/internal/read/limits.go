package read

import (
	"math"
	"strings"
)

// This file bounds what one input may take. Each reader refuses at the first entry,
// row or vertex past a limit. Whatever else it keeps, it counts with hold.

const (
	// leastMemory is allowed under any limit: it holds a graph of the default size.
	leastMemory = 32 << 20
	// matrixEntryBytes is an int64 in the reader and an exact.Int in the matrix.
	matrixEntryBytes = 24
	// maxNesting bounds the depth of brackets, and so the stack.
	maxNesting = 32
)

// meter counts the memory of the input at hand.
type meter struct {
	limit int64
	start int64 // where the input starts in the stream
	extra int64 // the bytes kept beside its text
}

// memoryLimit is what one input may hold: a third of MaxMemory, since garbage and
// the inputs before it need room too, and never more than the other limits allow.
func (o Options) memoryLimit() int64 {
	entries := float64(o.MaxSize) * float64(o.MaxSize)
	limit := int64(min(leastMemory+entries*(2*float64(o.MaxDigits)+512), math.MaxInt64/4))
	if o.MaxMemory > 0 {
		return min(limit, max(o.MaxMemory/3, leastMemory))
	}
	return limit
}

// longestLine has room for a row of the longest entries, or for a whole matrix of short ones.
func (o Options) longestLine() int {
	size := float64(o.MaxSize)
	return int(min(1<<20+size*(8*size+2*float64(o.MaxDigits)), float64(o.memoryLimit()/8), 1<<30))
}

// startMeter begins the count for an input that starts on the line just read.
func (r *Reader) startMeter() { r.meter.start, r.meter.extra = r.lines.offset, 0 }

// hold counts bytes that a reader keeps, together with all the text since the
// input began, which slices of it may keep alive.
func (r *Reader) hold(line, bytes int) *fault {
	if r.meter.extra += int64(bytes); r.meter.extra+r.lines.offset-r.meter.start > r.meter.limit {
		return r.tooLarge(line)
	}
	return nil
}

func (r *Reader) tooLarge(line int) *fault {
	if r.options.MaxMemory > 0 && r.meter.limit >= r.options.MaxMemory/3 {
		return faultAt(line, "reading this input takes more than a third of the memory limit; raise it with --max-memory")
	}
	return faultAt(line, "the input is longer than any matrix within --max-size and --max-digits")
}

func (r *Reader) checkSize(line, n int) *fault {
	switch {
	case n > r.options.MaxSize:
		return faultAt(line, "size %d is above the limit of %d; raise it with --max-size", n, r.options.MaxSize)
	case int64(n)*int64(n) > r.meter.limit/matrixEntryBytes:
		return r.tooLarge(line)
	}
	return nil
}

func (r *Reader) tooMany(line int, what string) *fault {
	return faultAt(line, "there are more than %d %s; raise the limit with --max-size", r.options.MaxSize, what)
}

// checkDigits refuses an entry with too many digits before the rest of its matrix is read.
func (r *Reader) checkDigits(line int, text string) *fault {
	if len(text) <= r.options.MaxDigits+floatSlack {
		return nil
	}
	if len(text) > r.options.longestEntry() || longestDigits(text) > r.options.MaxDigits+floatSlack {
		return faultAt(line, "the entry %.20q… %v", text, errDigits(r.options.MaxDigits))
	}
	return nil
}

// floatSlack allows for the zeros that pad a float.
const floatSlack = 64

// longestEntry has room for a fraction beside each power of a, in a field of degree 64 or the given one.
func (o Options) longestEntry() int {
	return max(o.Field.Degree(), 64) * (2*o.MaxDigits + floatSlack)
}

func longestDigits(text string) (longest int) {
	for digits := range strings.FieldsFuncSeq(text, func(c rune) bool { return c < '0' || c > '9' }) {
		longest = max(longest, len(digits))
	}
	return longest
}

// tooLong refuses a line that was cut, in a format that needs its lines whole.
func (r *Reader) tooLong(l line) *fault {
	if r.split(l.from(l.text[:min(len(l.text), 1<<20)])).width > r.options.MaxSize+1 {
		return r.tooMany(l.number, "entries in this row")
	}
	return faultAt(l.number, "the line is longer than any within --max-size and --max-digits")
}
