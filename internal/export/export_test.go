package export

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"unicode"

	"github.com/cospec/cospec/internal/record"
)

// exportAll writes testdata/records.jsonl, which has a record of each shape.
func exportAll(t *testing.T, write func([]byte, *record.Record) []byte) string {
	t.Helper()
	text, err := os.ReadFile("testdata/records.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	var out []byte
	for records := record.NewReader("records", bytes.NewReader(text)); ; {
		r, err := records.Next()
		if errors.Is(err, io.EOF) {
			return string(out)
		} else if err != nil {
			t.Fatal(err)
		}
		out = write(out, r)
	}
}

func TestGPConfirmsTheMates(t *testing.T) {
	gp := exec.CommandContext(t.Context(), "gp", "-q", "-f")
	gp.Stdin = strings.NewReader(exportAll(t, GP) + `
holds(i, X, Y, Q) = if (i == 3, X*Q == Q*Y && matdet(Q), Q~*X*Q == Y && Q~*Q == 1);
for (i = 0, #cospec - 1, my(r = mapget(cospec, i)); \
  print(r[1], " ", matsize(r[2]), " ", vector(#r[3], k, holds(i, r[2], r[3][k], r[4][k]))));
print(#mapget(cospec, 2)[5]);
`)
	got, err := gp.CombinedOutput()
	want := `complete [2, 2] [1, 1]
bounded [2, 2] [1]
timeout [2, 2] [1]
complete [2, 2] [1]
complete [1, 1] []
repeated-eigenvalue [2, 2] []
error [0, 0] []
error [0, 0] []
2
`
	if err != nil || string(got) != want {
		t.Errorf("gp: %v; printed\n%s\nwant\n%s", err, got, want)
	}
}

func TestMessagesStayOutOfCode(t *testing.T) {
	if code := exportAll(t, GP) + exportAll(t, Sage); strings.Contains(code, "my_file") {
		t.Errorf("a message reached\n%s", code)
	}
}

// Python runs the script beside stand-ins for Sage's names, and so finds any other that is undefined.
func TestABadInputLeavesTheSageScriptWhole(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("python3 is not installed")
	}
	overQ := exportAll(t, func(dst []byte, r *record.Record) []byte {
		if hasRoot(r) {
			return dst
		}
		return Sage(dst, r)
	})
	for before, want := range map[string]string{"": "error True", "import os as cospec": "error False"} {
		python := exec.CommandContext(t.Context(), "python3")
		python.Stdin = strings.NewReader(before + "\nQQ, matrix = None, lambda *arguments: arguments\n" + overQ +
			"print(cospec_results[7][0], cospec is cospec_results, 5 in cospec_results)")
		if got, err := python.CombinedOutput(); err != nil || string(got) != want+" True\n" {
			t.Errorf("after %q: %v: %s", before, err, got)
		}
	}
}

func TestNoControlCharacterIsExported(t *testing.T) {
	text := exportAll(t, GP) + exportAll(t, Sage) + exportAll(t, LaTeX)
	if at := strings.IndexFunc(text, func(c rune) bool { return c != '\n' && unicode.In(c, unicode.Cc, unicode.Cf) }); at >= 0 || !strings.Contains(text, "U+001B[2JU+0007U+202E") {
		t.Errorf("at %d in\n%s", at, text)
	}
}

func TestMatesThatAreGraphs(t *testing.T) {
	r := &record.Record{
		Matrix: record.Matrix{{"0"}}, Field: record.Field{Polynomial: "a", Name: record.AnyField}, Status: record.Complete,
		Settings: record.Settings{Entries: "graph", GraphMatrix: "seidel"}, Mates: []record.Mate{{Y: record.Matrix{{"0"}}, T: record.Matrix{{"1"}}, Graph6: `C\`}},
	}
	const sentence = "1 mate among the Seidel matrices of graphs, up to switching; the list is complete."
	for text, want := range map[string]string{string(GP(nil, r)): `graph6 = ["C\\"];`, string(Sage(nil, r)): `graph6 = ["C\\"]`, string(LaTeX(nil, r)): `\verb+C\+`} {
		if !strings.Contains(text, want) || !strings.Contains(text, sentence) {
			t.Errorf("missing %q or the verdict in\n%s", want, text)
		}
	}
}

func TestSageAndLaTeX(t *testing.T) {
	sage, latex := exportAll(t, Sage), exportAll(t, LaTeX)
	for _, c := range []struct{ text, want string }{
		{sage, "K.<a> = NumberField(a^2 - 2)\nX = matrix(K, [[0, 0], [0, 50]])\n"},
		{sage, "Q = [\n    matrix(K, [[3/5, 4/5], [4/5, -3/5]]),\n]\n"},
		{sage, "T = [\n"},
		{sage, "complete only for levels made of the primes up to 10000, 10007 and ramified primes"},
		{sage, "the list is complete, assuming GRH"},
		{latex, "Q_{1} = \\frac{1}{2}\\left(\\begin{array}{*{2}{r}}\n  \\sqrt{2} & \\sqrt{2} \\\\\n  \\sqrt{2} & -\\sqrt{2}\n"},
		{latex, "Q_{1} = \\frac{1}{4}\\left(\\begin{array}{*{2}{r}}\n  a^{3}-9a & a^{3}-9a \\\\\n  a^{3}-9a & -a^{3}+9a\n"},
		{latex, "where $a^{4}-10a^{2}+1 = 0$"},
		{latex, `my\_file \#1 \$\%\&\^{}\~{}$\{$$\}$$\backslash$U+00E9:3: $\sqrt{2}$U+000Aend`},
	} {
		if !strings.Contains(c.text, c.want) {
			t.Errorf("missing %q in\n%s", c.want, c.text)
		}
	}
}
