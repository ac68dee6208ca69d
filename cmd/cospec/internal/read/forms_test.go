package read

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cospec/cospec/algorithm"
)

// outcomes lists each input as its matrix with any note, or as its error.
func outcomes(tb testing.TB, text string, o Options) (list []string) {
	tb.Helper()
	for _, in := range readAll(tb, strings.NewReader(text), o) {
		if in.Err != nil {
			list = append(list, in.Err.Error())
		} else {
			list = append(list, strings.TrimSpace(in.Matrix.String()+" "+in.Note))
		}
	}
	return list
}

// expect checks that there is one outcome for each want, and that it holds that text.
func expect(t *testing.T, text string, o Options, wants ...string) {
	t.Helper()
	got := outcomes(t, text, o)
	for i, want := range wants {
		if len(got) != len(wants) || !strings.Contains(got[i], want) || strings.HasSuffix(want, "]]") && got[i] != want {
			t.Errorf("%.200q:\n got %.300q\nwant %q", text, got, wants)
			return
		}
	}
}

const (
	two   = "[[1, -2], [-2, 3]]"
	three = "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]" // the path
	inA   = "[[a + 1, -a], [-a, 1/2*a^2 - 3]]"
)

func TestSpellingsOfAMatrix(t *testing.T) {
	for want, texts := range map[string][]string{
		two: {
			`[["1","-2"],["-2","3"]]`, "[[1.0,-2e0],[-20e-1,+3.]],", "((1, -2), (-2, 3))", "[(1, -2), (-2, 3)]", "1,-2;-2,3", "1 -2; -2 3", "1 -2;\n-2 3;",
			"[1 -2\n -2 3]", "Y[1] = [1, -2; -2, 3];", "```text\n1 -2\n-2 3\n```", "[1, -2\n-2, 3]", "[1,-2;\\\n-2,3]", "%7 = [1, -2; -2, 3]", "%7 =\n[ 1 -2]\n\n[-2  3]\n", "Mat([1,-2;-2,3])", "(1 -2)\n(-2 3)",
			"sage: M = Matrix(QQ, 2, [1,-2,-2,3])", "np.array([[1, -2], [-2, 3]], dtype=np.int64) # two", "[[np.int64(1), np.int64(-2)], [np.int64(-2), np.int64(3)]]",
			"Matrix([\n[ 1, -2],\n[-2,  3]])", "⎡1   -2⎤\n⎢      ⎥\n⎣-2  3 ⎦", "Out[3]= {{1, -2}, {-2, 3}} // MatrixForm", "m <- matrix(c(1,-2,-2,3), nrow=2)",
			"rbind(c(1,-2), c(-2,3))", "     [,1] [,2]\n[1,]    1   -2\n[2,]   -2    3", "2×2 Matrix{Int64}:\n  1  -2\n -2   3", "A =\n\n   1  -2\n  -2   3\n",
			"   0  1\n0  1 -2\n1 -2  3", ",0,1\n\n0.0,1,-2\n1.0,-2,3", "x y\nx 1 -2\ny -2 3", "a,b\n1,-2\n-2,3", "a,1,-2\nb,-2,3", "2\n1 -2\n-2 3", "2 2\n\n1 -2\n-2 3",
			"| | u | v |\n|---|---|---|\n| u | 1 | -2 |\n| v | -2 | 3 |", "sep=;\n1;-2\n-2;3", "Title,,\n,,\n,1,-2,\n,-2,3,\n,,", "1 -2\r-2 3\r", "1 -2\r\r\n-2 3\r\r\n",
			"Matrix\n1 -2\n-2 3", "Trial 3\n1 -2\n-2 3", "Results (run 3)\n\n1 -2 # first\n-2 3", "１\u00a0–2\n−2 3", "1 & -2 \\\\\n-2 & 3",
			"\\[\nX = \\left(\\begin{array}{rr}\n1 & -2 \\\\[2pt]\n-2 & \\phantom{-}3 \\\\\n\\end{array}\\right)\n\\]", "$\\begin{bmatrix}1&-2\\\\-2&3\\end{bmatrix}$",
			"%%MatrixMarket matrix array real general\n2 2\n1.0\n-2\n-2\n3", "1\x00 \x00-\x002\x00\n\x00-\x002\x00 \x003\x00",
		},
		inA: {
			inA, `[["a + 1","-a"],["-a","1/2*a^2 - 3"]]`, `"y": [["a + 1","-a"],["-a","1/2*a^2 - 3"]],`, "[a + 1, -a; -a, (a^2 - 6)/2]",
			`{"y": [["a + 1","-a"],["-a","1/2*a^2 - 3"]], "q": [["1","0"],["0","1"]], "level": "1"}`,
			`{"schema":1,"matrix":[["a + 1","-a"],["-a","1/2*a^2 - 3"]],"field":{"polynomial":"a^2 - 2"},"mates":[{"y":[["0"]]}],"message":"[\"x"}`,
			"[a + 1 -a]\n[-a 1/2*a^2 - 3]", "a + 1   -a\n-a   1/2*a^2 - 3", "a+1,-a\n-a,a^2/2-3", "Mod([a + 1, -a; -a, 1/2*a^2 - 3], a^3 - 4*a + 1)",
			"[Mod(a + 1, a^3 - 2), Mod(-a, a^3 - 2); -a, a^2/2 - 3]", "matrix(K, [[a + 1, -a], [-a, 1/2*a**2 - 3]])",
			`\begin{pmatrix} a + 1 & -a \\ -a & \frac{1}{2} a^{2} - 3 \end{pmatrix}`,
		},
		three: {
			"Bg", "0 1 0\n1 0 1\n0 1 0", "3\n010\n101\n010", "0 1 {}\n1 2 {'colour': 'red'}", "source,target\n0,1\n1,0\n1,2", "0: 1\n1: 2\n2:", "{0: [1], 1: [0, 2]}",
			"Graph([(0, 1), (1, 2)])", "strict graph\n{\n u -- \"v\" -- w [color=red]; v -- u }", "graph { 1 -- {0 2} }", "Graph 1, order 3.\n3 2\n1 2  2 3",
		},
		"[[5]]":                           {"5", "[[5]]", "[5]", "Mat(5)", "1 1\n5"},
		"[[a]]":                           {"[[a]]", `[["a"]]`},
		"[[-9223372036854775808]]":        {"[[-9223372036854775808]]", "-2^63"},
		"[[100000000000000000000000000]]": {"1e26", "10^26", "[[100000000000000000000000000]]"},
	} {
		for _, text := range texts {
			expect(t, text, Options{}, want)
		}
	}
}

func TestBadInputsNameTheirLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"\n# nothing\n": "in:1: the input is empty", "[]": "is empty", "[[]]": "is empty", "?": "no vertices", "hello world": "in:1: \"hello world\" is not a matrix",
		"[[1,2],[3,1]]": "entry (2, 1) is 3, but entry (1, 2) is 2", "[[1,a],[-a,1]]": "not symmetric", "[[1,2],[2,1],[3,4]]": "3 by 2", "1 2 3\n2 1 4\n3 4 1\n5 6 7": "4 by 3",
		"[1 2]\n[2 1]\n[3 4]": "3 by 2", "[[1,2],\n[2,1]": "in:1: the matrix is cut short", "[[1,2],\n[2,1)]": "in:2: a ')' closes", "[[1,,2],[2,1]]": "differ in length",
		"[[1,2],[2,1]]*2": "follows the matrix", "[1,2;2,1]^2": "follows the matrix", "2*[1,2;2,1]": "in:1:", "-[[1,2],[2,1]]": "in:1:", "matrix(GF(2), [[1,2],[2,1]])": "not understood",
		"DiagonalMatrix[{1,2}]": "not known", "Matrix(2,2,[1,2,2])": "do not fill", "Mod([1,2;2,1], 7)": "no list", "{\"x\": 1}": "has no \"matrix\"",
		"1 2 O\n2 1 4\n0 4 1": `in:1: entry (1, 3), "O"`, "1 2 3\n2 1 4\nx 4 1": "in:3: entry (3, 1)", "1,,3\n0,1,4\n3,4,1": "is empty", "1 2\n2 NaN": "in:2:", "1 1/2\n1/2 1": "is not an integer",
		"1 2020-01-05\n2020-01-05 1": "not an integer", "1;1.000\n1.000;1": "thousands", "1,\"1,000\"\n\"1,000\",1": "thousands", "1.23457E+11": "rounded", "1.234567890123456789e+18": "rounded",
		"[[1,sqrt(2)],[sqrt(2),1]]": "radical", "[[1,b],[b,1]]": "polynomial in a", "10²": "in:1:", "[[a^5000]]": "degree", "[[9^9999]]": "--max-digits",
		",u,v\nv,1,2\nu,2,1": "another order", "0 1\n1 2\n2 5": "edges0", "0 1\n1 2\n0 1": "in:3: the edge 0 1 is listed twice", "0 1 {'weight': 2}\n1 2 {}": "--input-format edges",
		"0: 1\n1: 0 2\n2:": "in:2: the lists are not symmetric", "0: 1 5\n1: 0": "no list", "digraph { 0 -> 1 }": "directed", "graph {\n0 -- 1\n0 -- }": "in:3: this is not valid DOT",
		"graph { 0 -- 1; 1 -- 0 }": "listed twice", "graph { 0 -- 1": "cut short", "Graph 1, order 3.\n0 : 1;\n1 : 0;": "heading says 3", "Graph 1, order 3.\n3 2\n0 1": "announces 2 edges",
		"FCpb?A": "too long", "FCpb@": "stray bits", "~?": "cut short", ":~~~~~~~~": "--max-size", ";Fa": "incremental", ":A_": "more than once",
		"%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 1": "1 of its 2", "%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n1 1 1\n2 2 1": "in:4: there are more",
		"%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 1": "not symmetric", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n3 1": "in:3: the place",
		"%%MatrixMarket matrix array integer skew-symmetric\n2 2\n1": "not a symmetric",
		"\\frac{1}{2}\\begin{pmatrix}2&0\\\\0&2\\end{pmatrix}":       "a factor", "\\begin{pmatrix}1&0\\\\\n0&1": "cut short",
		"NaN,0,1\n0,5,7\n1,7,2": "entry (1, 1)", ",-13,0\n-13,5,7\n0,7,2": "differ in length", "about 2,-13,0\n-13,5,7\n0,7,2": "entry (1, 1)", "#DIV/0!,1\n1,2": "entry (1, 1)",
		",u,v\nu,1,2\nv,2,1\nTotal,3,3":  `in:4: the matrix is not square: the row "Total" has no column`,
		"graph {\n0 -- 1;\n1 -\x002;\n}": "in:3: this is binary data",
		"Y = 1/2 ×\n[2 0]\n[0 4]":        "in:1: the matrix has a factor",
		"PK\x03\x04\x14\x00":             "binary", "\x1f\x8b\x08": "gzip", strings.Repeat("[", 1e5): "too deeply",
	} {
		expect(t, text, Options{}, want)
	}
}

func TestABatchGoesOnAfterABadInput(t *testing.T) {
	expect(t, two+"\n[[1,2],[2\n"+two+"\nnonsense here\n[[1,2],[3,4]]\n"+two, Options{}, two, "in:2:", two, "in:4:", "in:5:", two)
	expect(t, "[[1,2],[2\n[[1,2\n"+two, Options{}, "in:1:", "in:2:", two)
	expect(t, "[1,2,3,4;1]\n[[1,2,3,4],\n[1]]\n\n[1,-2;-2,3]", Options{MaxSize: 3}, "in:1: size 4", "in:2: size 4", two)
	expect(t, "not json\n"+two, Options{}, "in:1:", two)
	expect(t, "FCp\nBg\nFC\nB g\n&DI?AO?\nBg\n", Options{}, "in:1:", three, "in:3:", "in:4:", "in:5:", three)
	expect(t, "1 2 3\n\n1 -2\n-2 3\n\n1 2\n2\n\nSecond try\n0 1 0\n1 0 1\n0 1 0\nThird try\n1 -2\n-2 3", Options{}, "in:1:", two, "in:7:", three, two)
	expect(t, "[\n"+two+",\n"+three+"\n]\n"+two+" "+two+"\nBg\n1 -2\n-2 3\nBg", Options{}, two, three, two, two, three, two, three)
}

func TestTwoReadingsAreNamed(t *testing.T) {
	expect(t, "0 1\n1 2", Options{}, "[[0, 1], [1, 2]] in:1: read as a 2 by 2 matrix, though it could be two edges; --input-format")
	expect(t, "0 1\n1 2", Options{Format: "matrix"}, "[[0, 1], [1, 2]]")
	expect(t, "0 1\n1 2", Options{Format: "edges"}, three)
	expect(t, "1 2\n3 2", Options{}, "not symmetric: entry (2, 1) is 3, but entry (1, 2) is 2; if it is a list of edges")
	expect(t, "1 2\n2 3\n3 2", Options{}, three+" in:1: the vertices were counted from 1")
	expect(t, "1 2\n2 3\n3 2", Options{Format: "table"}, "3 by 2")
	expect(t, "1 2", Options{Format: "edges0"}, "[[0, 0, 0], [0, 0, 1], [0, 1, 0]]")
	expect(t, "1 3", Options{Format: "edges1"}, "[[0, 0, 1], [0, 0, 0], [1, 0, 0]]")
	expect(t, "0 1", Options{Format: "edges1"}, "from 1 up")
	expect(t, "3 2\n0 1\n1 2", Options{}, three+" in:1: the first line was read as the numbers")
	expect(t, "0,1\n1,-2\n-2,3", Options{}, two+" in:1: the first row was read as a header")
	expect(t, "ann bob\nbob cy", Options{Format: "edges"}, three)
	expect(t, "0 0 1\n0 1 -2\n1 1 3", Options{Format: "edges"}, two)
	expect(t, "0 1\n1 2\n2", Options{Format: "lists"}, three)
	expect(t, two, Options{Format: "graph6"}, "not graph6")
	expect(t, "Bg", Options{Format: "json"}, "expected a matrix in brackets")
}

func TestRadicalsInEntries(t *testing.T) {
	f, err := algorithm.ParseField(t.Context(), "Q(sqrt5)", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"  Y = QᵀXQ =\n    [(1 + √5)/2  -√5]\n    [-√5  2 - 2√5]", "[[(1+sqrt(5))/2, -sqrt5], [-a, 2 - sqrt(20)]]",
		"{{(1 + Sqrt[5])/2, -Sqrt[5]}, {-Sqrt[5], 2 - 2*Sqrt[5]}}", "(1+sqrt5)/2 -sqrt5\n-sqrt5 2 - 2*sqrt5",
		`\begin{pmatrix} \frac{1 + \sqrt{5}}{2} & -\sqrt{5} \\ -\sqrt{5} & 2 - 2\sqrt{5} \end{pmatrix}`} {
		expect(t, text, Options{Field: f}, "[[1/2*a + 1/2, -a], [-a, -2*a + 2]]")
	}
	expect(t, "[[√2]]", Options{Field: f}, "√2 is not in Q(√5)")
}

func TestMatricesOfGraphs(t *testing.T) {
	const laplacian = "[[1, -1, 0], [-1, 2, -1], [0, -1, 1]]"
	expect(t, "Bg\n"+three+"\n"+laplacian+"\n010\n101\n010", Options{Matrix: algorithm.Laplacian}, laplacian, laplacian, laplacian, laplacian)
	expect(t, "A?\nA_", Options{Matrix: algorithm.Distance}, "in:1: the graph is not connected", "[[0, 1], [1, 0]]")
	expect(t, "graph { 0 -- 0 }", Options{Matrix: algorithm.Seidel}, "needs a simple graph")
}

func TestLimitsNameTheirFlags(t *testing.T) {
	for _, text := range []string{three, "Bg", ":Bd", "0 1 0\n1 0 1\n0 1 0", "010\n101\n010", "0 1\n1 2\n2 0", "0: 1\n1: 2\n2:", "graph { 0; 1; 2 }", "[0 1 0]\n[1 0 1]\n[0 1 0]"} {
		expect(t, text, Options{MaxSize: 2}, "--max-size")
	}
	for _, text := range []string{"[[1000]]", "1e3", "[[1000*a]]", "10^3"} {
		expect(t, text, Options{MaxDigits: 3}, "--max-digits")
		expect(t, text, Options{MaxDigits: 4}, "[[1000")
	}
	expect(t, strings.Repeat("1", 2<<20), Options{MaxSize: 2}, "--max-size and --max-digits")
}

// A pipe that stays open must not hold back an input that is complete.
func TestNoReadingAhead(t *testing.T) {
	waited := errors.New("waited for more")
	for _, text := range []string{"@\n", "Bg\r", ":Bd\n", two + "\n", inA + "\n", "[1,-2;\n-2,3]\n", "1 -2\n-2 3\n\n", "[1 -2]\n\n[-2 3]\n", "graph { 0 }\n"} {
		if in, err := New("in", io.MultiReader(strings.NewReader(text), iotest.ErrReader(waited)), Options{}).Next(); err != nil || in.Err != nil {
			t.Errorf("%q: %v, %v", text, err, in.Err)
		}
	}
	// The last row might have had more digits, or another after it.
	if in, err := New("in", io.MultiReader(strings.NewReader("1 -2\n-2 3\n"), iotest.ErrReader(waited)), Options{}).Next(); !errors.Is(err, waited) {
		t.Errorf("a broken stream gave %v, %v", in, err)
	}
}

func TestGzipCutShort(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := fmt.Fprint(w, "Bg\nBg\n"); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	expect(t, packed.String()[:packed.Len()-4], Options{}, three, three, "in:3: the gzip data is damaged or cut short")
}

func FuzzReader(f *testing.F) {
	for _, folder := range []string{"matrix", "graph", "refused", "reported"} {
		for _, text := range samples(f, folder) {
			f.Add(string(text), uint8(0))
		}
	}
	for _, text := range slices.Concat(spellingsOfPathAndPoint, spellingsOfTwo) {
		f.Add(text, uint8(0))
	}
	for i := range Formats {
		f.Add("0 1\n1 2\n\n"+inA+"\n{0: [1]}\n", uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, format uint8) {
		o := Options{Format: Formats[int(format)%len(Formats)], MaxSize: 40, MaxDigits: 50}
		inputs := readAll(t, strings.NewReader(text), o)
		if len(inputs) == 0 {
			t.Error("neither an input nor a refusal")
		}
		for _, in := range inputs {
			if (in.Err == nil) == (in.Matrix == nil) || in.Line < 1 {
				t.Fatalf("got %+v", in)
			}
			if in.Err == nil { // reading it back shows that it is symmetric and within the limits
				expect(t, in.Matrix.String(), Options{MaxSize: o.MaxSize, MaxDigits: o.MaxDigits}, in.Matrix.String())
			}
		}
	})
}

func TestConstructorsAndTheirOptions(t *testing.T) {
	const (
		nodes   = `<graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>`
		path    = nodes + `<edge source="a" target="b"/><edge source="b" target="c"><data key="w">1</data></edge></graph>`
		weights = `<graphml><key id="w" for="edge" attr.name="weight"><default>1</default></key>`
	)
	for want, texts := range map[string][]string{
		two: {
			"matrix(ZZ, 2, 2, {(0, 0): 1, (0, 1): -2, (1, 0): -2, (1, 1): 3})", "Matrix(2, 2, {(1, 1) = 1, (1, 2) = -2, (2, 1) = -2, (2, 2) = 3})",
			"SymmetricMatrix([1, -2, 3])", "structure(c(1L, -2L, -2L, 3L), dim = c(2L, 2L))", "MatrixAlgebra(Integers(), 2) ! [1, -2, -2, 3]",
			"/* a\ncomment */ [[1, -2], [-2, 3]]", "Column 1\n1\n-2\nColumn 2\n-2\n3", `{"graphs": [[[1, -2], [-2, 3]]]}`,
		},
		three: {
			`{"nodes": [{"id": 0}, {"id": 1}, {"id": 2}], "adjacency": [[{"id": 1}], [{"id": 0}, {"id": 2}], [{"id": 1}]]}`,
			`{"n": 3, "adjacency": {"0": [1], "1": [0, 2], "2": [1]}}`, `{"n": 3, "adjacency": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}`,
			"{0: {1: {}}, 1: {0: {}, 2: {}}, 2: {1: {}}}", "Graph[{1 -> 2, 2 -> 3}, DirectedEdges -> False]", "Graph<3 | [{2}, {1, 3}, {2}]>",
			"  x y\nx 0 1\ny 1 0\nz 0 1\n\n  z\nx 0\ny 1\nz 0", "graph6,name\nBg,path", "~~?????Bg", "n=3 g 1;2;.", weights + path + "</graphml>",
		},
	} {
		for _, text := range texts {
			expect(t, text, Options{}, want)
		}
	}
	expect(t, weights+path+path+"</graphml>", Options{}, three, three)
	expect(t, "Matrix(2, 2, {(0, 1) = 1})", Options{}, `the place "(0, 1)" is not in a matrix of size 2, counted from 1`)
	expect(t, "SymmetricMatrix([1, -2])", Options{}, "the 2 entries do not fill the triangle")
	expect(t, `{"n": 4, "adjacency": [[0, 1], [1, 0]]}`, Options{}, "the graph has 2 vertices, but others are declared")
}

func TestALineThatOnlyStartsLikeAFormatIsRefused(t *testing.T) {
	expect(t, "Column "+strings.Repeat("1", 600)+"x", Options{}, "in:1: these columns start at")
	expect(t, "n=3"+strings.Repeat(" ", 508)+"gx", Options{}, `in:1: "x" is not part of a graph for dreadnaut`)
	expect(t, "(tlp \t", Options{}, "in:1: this is Tulip's format")
}

func TestAMatrixInBracketsIsRefusedWithoutAHintAtEdges(t *testing.T) {
	const want = "in:1: the matrix is not symmetric: entry (2, 1) is 3, but entry (1, 2) is 2"
	if got := outcomes(t, "[[1,2],[3,4]]", Options{}); !slices.Equal(got, []string{want}) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestANumberThatWasDealtWithHeadsNothingMore(t *testing.T) {
	expect(t, "Bg\n7\nBg\n\nsome words", Options{}, three, "in:2: 7 stands alone", three, `in:5: "some words" is not a matrix`)
}
