package export

import (
	"fmt"

	"github.com/cospec/cospec/internal/record"
)

// sageResults also names the dictionary cospec, unless that is the Python package.
const sageResults = "cospec_results = cospec if isinstance(globals().setdefault('cospec', {}), dict) else globals().get('cospec_results', {})\n"

// Sage appends a .sage script that sets K, a, X and the lists Y and Q (or T). Each
// record overwrites them, so it also files (status, X, Y, Q) in the dictionary
// cospec_results, by index.
func Sage(dst []byte, r *record.Record) []byte {
	dst = fmt.Appendf(dst, "# %s\n", verdict(r))
	if hasRoot(r) {
		dst = fmt.Appendf(dst, "a = polygen(QQ, 'a')\nK.<a> = NumberField(%s)\n", r.Field.Polynomial)
	} else {
		dst = append(dst, "K = QQ\n"...)
	}
	dst = fmt.Appendf(dst, "X = %s\n", sageMatrix(inputOf(r)))
	dst, kept := appendLists(dst, r, appendSageList)
	dst = appendGraph6(dst, r, "")
	dst = append(dst, sageResults...)
	return fmt.Appendf(dst, "cospec_results[%d] = (%q, %s)\n\n", r.Index, r.Status, kept)
}

func appendSageList(dst []byte, name string, matrices []record.Matrix) []byte {
	dst = fmt.Appendf(dst, "%s = [", name)
	for _, m := range matrices {
		dst = fmt.Appendf(dst, "\n    %s,", sageMatrix(m))
	}
	if len(matrices) > 0 {
		dst = append(dst, '\n')
	}
	return append(dst, "]\n"...)
}

func sageMatrix(m record.Matrix) string {
	if len(m) == 0 {
		return "matrix(K, 0, 0)"
	}
	return "matrix(K, [[" + joinEntries(m, ", ", "], [") + "]])"
}
