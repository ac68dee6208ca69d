package read

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

var strayTokens = []string{"x", "foo", "Hoffman", "17", "42", "-1", "0.5", "1/2", "*", "* 2", "2 *", "+", "-", "/", "^2", "%", "#", "=", "?", "!", "@", "&", "|", "\\", "~",
	"(", ")", "[", "]", "{", "}", "<", ">", ",", ";", ":", `"`, "'", "$", "...", "NaN", "sqrt(2)", `\cdot`, "I", "é", "×"}

// places finds where a token may go without changing one that is there.
var places = regexp.MustCompile(`^|$|\s|[,;&]|[\])}]\W|[\[({]`)

var (
	dotID      = regexp.MustCompile(`^(?:-?[\d.]+|[\pL×]+|,)$`)
	blankStart = regexp.MustCompile(`^\n[ \t\r]*\n`)
	blankEnd   = regexp.MustCompile(`\n[ \t\r]*\n$`)
	signedHere = regexp.MustCompile(`^[\s\x{feff}]*[\d.]`)
	sizeHere   = regexp.MustCompile(`^[*A-Za-z\s]*$|order\s*$`)
)

// isData reports whether a token is no stray in its place: a vertex of DOT, a size or a
// corner or a list at the top, the sign of the entry after it, or the mark that hides the rest of a line.
func isData(name, token, gap, before, after string) bool {
	return strings.HasSuffix(name, ".dot") && (dotID.MatchString(token) || token == "#") || isEntry(token) && sizeHere.MatchString(before) ||
		token == ":" && isDigits(before) || token == "-" && signedHere.MatchString(after) || isComment(token) && gap == " " && strings.TrimSpace(before[strings.LastIndexByte(before, '\n')+1:]) == ""
}

// A token that is an input by itself, as @ is, may be read as that beside the sample.
func TestAStrayTokenNeverGivesAnotherMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	for _, folder := range []string{"matrix", "graph", "reported"} {
		all := samples(t, folder)
		for _, name := range slices.Sorted(maps.Keys(all)) {
			text := string(all[name])
			want, spots := matricesOf(t, text), places.FindAllStringIndex(text, -1)
			if len(want) == 0 || name == "expected.json" || strings.Contains(text, "\x00") {
				continue
			}
			for range 60 * testkit.Effort() {
				at := spots[random.IntN(len(spots))][0]
				if end := random.IntN(8); end < 2 {
					at = end * len(text)
				}
				token, gap := strayTokens[random.IntN(len(strayTokens))], []string{" ", " ", "\n"}[random.IntN(3)]
				if isData(name, token, gap, text[:at], text[at:]) {
					continue
				}
				// A new blank line would be a second change: it ends an input.
				before, after := text[:at]+gap, gap+text[at:]
				if gap == "\n" {
					before, after = blankEnd.ReplaceAllString(before, "\n"), blankStart.ReplaceAllString(after, "\n")
				}
				changed := before + token + after
				for _, got := range matricesOf(t, changed) {
					if !slices.Contains(want, got) && !slices.Contains(matricesOf(t, token), got) {
						t.Errorf("%s with %q: %q ... %q gives %.60s", name, token, before[max(0, len(before)-40):], after[:min(len(after), 40)], got)
					}
				}
			}
		}
	}
}

func matricesOf(tb testing.TB, text string) (matrices []string) {
	tb.Helper()
	for _, in := range readAll(tb, strings.NewReader(text), Options{}) {
		if in.Err == nil {
			matrices = append(matrices, in.Matrix.String())
		}
	}
	return matrices
}
