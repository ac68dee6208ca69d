package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/cospec/cospec/algorithm"
)

// Append appends r as one line of JSON. The bytes are those of encoding/json,
// which would take as long as the search of a small matrix.
func Append(dst []byte, r *Record) []byte { return AppendResult(dst, r, nil, nil) }

// AppendResult appends what Append would after r.SetMatrices(x, result). It spares
// a batch one string for each entry of each matrix.
func AppendResult(dst []byte, r *Record, x *algorithm.Matrix, result *algorithm.Result) []byte {
	dst = strconv.AppendInt(append(dst, `{"schema":`...), int64(r.Schema), 10)
	dst = strconv.AppendInt(append(dst, `,"index":`...), r.Index, 10)
	dst = matrixMember(dst, "matrix", r.Matrix, x)
	dst = appendString(append(dst, `,"field":{"polynomial":`...), r.Field.Polynomial)
	dst = append(stringMember(dst, "name", r.Field.Name), '}')
	if r.Settings != (Settings{}) {
		dst = appendSettings(appendKey(dst, "settings"), &r.Settings)
	}
	dst = appendString(appendKey(dst, "status"), string(r.Status))
	dst = stringMember(dst, "cause", string(r.Cause))
	dst = stringMember(dst, "message", r.Message)
	dst = stringMember(dst, "assumes", r.Assumes)
	dst = boolMember(dst, "unchecked", r.Unchecked)
	dst = numberMember(dst, "prime_bound", r.PrimeBound)
	if len(r.ExtraPrimes) > 0 {
		dst = appendStrings(appendKey(dst, "extra_primes"), r.ExtraPrimes)
	}
	dst = numberMember(dst, "level", r.Level)
	dst = boolMember(dst, "complete_over_field", r.CompleteOverField)
	if r.GeneralizedMates != nil {
		dst = strconv.AppendInt(appendKey(dst, "generalized_mates"), int64(*r.GeneralizedMates), 10)
	}
	if c := r.Conjugators; c != nil && c.IsInt64() {
		dst = strconv.AppendInt(appendKey(dst, "conjugators"), c.Int64(), 10)
	} else if c != nil {
		dst = c.Append(appendKey(dst, "conjugators"), 10)
	}
	if result != nil && len(result.AllConjugators) > 0 {
		dst = appendList(appendKey(dst, "all_conjugators"), result.AllConjugators, appendEntries)
	} else if len(r.AllConjugators) > 0 {
		dst = appendList(appendKey(dst, "all_conjugators"), r.AllConjugators, appendMatrix)
	}
	dst = append(appendKey(dst, "mates"), '[')
	for i := range r.Mates {
		var source algorithm.Mate
		if result != nil {
			source = result.Mates[i]
		}
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendMate(dst, &r.Mates[i], &source)
	}
	dst = append(dst, ']')
	if r.Explanation != nil {
		dst = AppendJSON(appendKey(dst, "explanation"), r.Explanation)
	}
	dst = numberMember(dst, "microseconds", uint64(r.Microseconds))
	return append(dst, "}\n"...)
}

func appendSettings(dst []byte, s *Settings) []byte {
	dst = append(dst, '{')
	dst = stringMember(dst, "method", s.Method)
	dst = boolMember(dst, "cross_check", s.CrossCheck)
	dst = numberMember(dst, "prime_bound", s.PrimeBound)
	dst = boolMember(dst, "prove", s.Prove)
	dst = boolMember(dst, "no_grh", s.NoGRH)
	dst = numberMember(dst, "level", s.Level)
	dst = stringMember(dst, "entries", s.Entries)
	dst = stringMember(dst, "graph_matrix", s.GraphMatrix)
	dst = boolMember(dst, "generalized", s.Generalized)
	dst = boolMember(dst, "all_conjugators", s.AllConjugators)
	dst = boolMember(dst, "explain", s.Explain)
	dst = boolMember(dst, "timings", s.Timings)
	return append(dst, '}')
}

func appendMate(dst []byte, m *Mate, source *algorithm.Mate) []byte {
	dst = append(dst, `{"y":`...)
	if source.Y != nil {
		dst = appendEntries(dst, source.Y)
	} else {
		dst = appendMatrix(dst, m.Y)
	}
	dst = matrixMember(dst, "q", m.Q, source.Q)
	dst = stringMember(dst, "level", m.Level)
	if m.LevelIdeal.Norm != "" {
		dst = appendString(append(dst, `,"level_ideal":{"norm":`...), m.LevelIdeal.Norm)
		dst = append(appendStrings(appendKey(dst, "generators"), m.LevelIdeal.Generators), '}')
	}
	dst = numberMember(dst, "block_size", uint64(m.BlockSize))
	dst = matrixMember(dst, "t", m.T, source.T)
	dst = stringMember(dst, "radicand", m.Radicand)
	dst = boolMember(dst, "radicand_undecided", m.RadicandUndecided)
	dst = appendString(appendKey(dst, "entries"), m.Entries)
	return append(stringMember(dst, "graph6", m.Graph6), '}')
}

// appendKey starts a member of the object that is open at the end of dst.
func appendKey(dst []byte, key string) []byte {
	if dst[len(dst)-1] != '{' {
		dst = append(dst, ',')
	}
	return append(append(append(dst, '"'), key...), '"', ':')
}

func stringMember(dst []byte, key, value string) []byte {
	if value == "" {
		return dst
	}
	return appendString(appendKey(dst, key), value)
}

func numberMember(dst []byte, key string, value uint64) []byte {
	if value == 0 {
		return dst
	}
	return strconv.AppendUint(appendKey(dst, key), value, 10)
}

func boolMember(dst []byte, key string, value bool) []byte {
	if !value {
		return dst
	}
	return append(appendKey(dst, key), "true"...)
}

// matrixMember writes source if there is one, and else m.
func matrixMember(dst []byte, key string, m Matrix, source *algorithm.Matrix) []byte {
	switch {
	case source != nil:
		return appendEntries(appendKey(dst, key), source)
	case len(m) > 0:
		return appendMatrix(appendKey(dst, key), m)
	}
	return dst
}

func appendMatrix(dst []byte, m Matrix) []byte { return appendList(dst, m, appendStrings) }

// appendEntries needs no escapes: a Number is written in digits, signs and the letter a.
func appendEntries(dst []byte, x *algorithm.Matrix) []byte {
	dst = append(dst, '[')
	for i := range x.Size() {
		dst = append(dst, '[')
		for j := range x.Size() {
			dst = append(x.At(i, j).Append(append(dst, '"')), '"', ',')
		}
		dst = append(dst[:len(dst)-1], ']', ',')
	}
	return append(dst[:len(dst)-1], ']')
}

func appendStrings(dst []byte, list []string) []byte { return appendList(dst, list, appendString) }

func appendList[T any](dst []byte, list []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for i, item := range list {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(dst, item)
	}
	return append(dst, ']')
}

func appendString(dst []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			return AppendJSON(dst, s)
		}
	}
	return append(append(append(dst, '"'), s...), '"')
}

// AppendJSON appends a value made of strings, integers, booleans, slices and
// structs, which encoding/json cannot refuse, in the style of a record.
func AppendJSON[T any](dst []byte, value T) []byte {
	buffer := bytes.NewBuffer(dst)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return escapeControls(bytes.TrimSuffix(buffer.Bytes(), []byte{'\n'}), len(dst))
}

// escapeControls escapes, from start on, what JSON allows in a string and a terminal
// may obey: DEL, the C1 controls, and the marks that reorder text.
func escapeControls(text []byte, start int) []byte {
	isControl := func(r rune) bool { return r >= 0x7f && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }
	if !bytes.ContainsFunc(text[start:], isControl) {
		return text
	}
	written := string(text[start:])
	text = text[:start]
	for _, r := range written {
		if isControl(r) {
			text = fmt.Appendf(text, `\u%04x`, r)
		} else {
			text = utf8.AppendRune(text, r)
		}
	}
	return text
}
