package export

import (
	"fmt"

	"github.com/cospec/cospec/internal/record"
)

// GP appends a script that sets a, X and the vectors Y and Q (or T). Each record
// overwrites them, so it also files [status, X, Y, Q] in the map cospec, by index.
func GP(dst []byte, r *record.Record) []byte {
	dst = fmt.Appendf(dst, "\\\\ %s\n", verdict(r))
	if hasRoot(r) {
		dst = fmt.Appendf(dst, "a = 'a; a = Mod(a, %s);\n", r.Field.Polynomial)
	}
	dst = fmt.Appendf(dst, "X = %s;\n", gpMatrix(inputOf(r)))
	dst, kept := appendLists(dst, r, appendGPVector)
	dst = appendGraph6(dst, r, ";")
	dst = append(dst, "if (type(cospec) != \"t_LIST\", cospec = Map());\n"...)
	return fmt.Appendf(dst, "mapput(cospec, %d, [%q, %s]);\n\n", r.Index, r.Status, kept)
}

func appendGPVector(dst []byte, name string, matrices []record.Matrix) []byte {
	dst = fmt.Appendf(dst, "%s = vector(%d);\n", name, len(matrices))
	for i, m := range matrices {
		dst = fmt.Appendf(dst, "%s[%d] = %s;\n", name, i+1, gpMatrix(m))
	}
	return dst
}

func gpMatrix(m record.Matrix) string {
	switch len(m) {
	case 0:
		return "[;]"
	case 1: // brackets would make a vector
		return "Mat(" + m[0][0] + ")"
	}
	return "[" + joinEntries(m, ", ", "; ") + "]"
}
