package read

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// TestReportedFiles reads files of the kinds in public bug reports and data sets.
func TestReportedFiles(t *testing.T) {
	all := samples(t, "reported")
	var expected map[string]struct {
		Matrices  []json.RawMessage
		MayRefuse bool `json:"may_refuse"`
	}
	if err := json.Unmarshal(all["expected.json"], &expected); err != nil || len(expected) != len(all)-1 {
		t.Fatal("cannot read the expected matrices", err)
	}
	for name, e := range expected {
		var want []string
		for _, rows := range e.Matrices {
			want = append(want, strings.ReplaceAll(strings.Join(strings.Fields(string(rows)), ""), ",", ", "))
		}
		got, all := matricesOf(t, string(all[name])), outcomes(t, string(all[name]), Options{})
		if (!slices.Equal(got, want) || len(all) != len(want)) && (!e.MayRefuse || len(got) > 0) {
			t.Errorf("%s: got %q, want %q", name, all, want)
		}
	}
}

// expectRead is expect for one matrix, with or without a note.
func expectRead(t *testing.T, text string, o Options, want string) {
	t.Helper()
	if got := outcomes(t, text, o); len(got) != 1 || !strings.HasPrefix(got[0], want) {
		t.Errorf("%.200q:\n got %.300q\nwant %q", text, got, want)
	}
}

const pathAndPoint = "[[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]]"

var spellingsOfPathAndPoint = []string{
	"Graph(4, [(0, 1), (1, 2)])", "ig.Graph(n=4, edges=[[0, 1], [1, 2]], directed=False)", "Graph([range(4), [(0, 1), (1, 2)]])", "Graph([[0..3], [(0, 1), (1, 2)]])",
	"Graph([list(range(4)), [(0, 1), (1, 2)]])", "G := Graph(4, {{1,2}, {2,3}}):", "GraphTheory[Graph]([$1..4], {{1,2}, {2,3}});", "Graph<4 | {1,2}, {2,3}>;",
	"Graph[Range[4], {1 <-> 2, 2 \\[UndirectedEdge] 3}, VertexLabels -> \"Name\"]", "Graph[\n{1, 2, 3, 4},\n{UndirectedEdge[1, 2], UndirectedEdge[2, 3]}]",
	"Graph[Range@4, {1 -> 2, 2 -> 3}, DirectedEdges -> False]", "Graph[{1, 2, 3, 4}, {Null, {{1, 2}, {2, 3}}}]",
	"c a comment\np edge 4 2\ne 1 2\nc another\ne 2 3", "p tw 4 2\n1 2\n2 3", "*Vertices 4\n1 \"a b\" 0.1 0.2\n*Arcs\n*Edges\n1 2 1\n2 3 1.0 c Blue",
	"*Network x\n*vertices 4\n*edgeslist\n2 1 3", "*Vertices 4\n*Arcs\n1 2\n2 1\n2 3\n3 2", "*Vertices 4\n*Matrix\n0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0",
	"Creator \"x\"\ngraph\n[\nnode [ id 0 ] node [ id 1 graphics [ x 1.5 ] ] node [ id 2 ] node [ id 3 ]\nedge [ source 0 target 1 ] edge [ source 1 target 2 ]\n]",
	`<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/><node id="d"/><edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>`,
	"graph { 1 -- {0, 2}; 3 }", "GRAPH { 0, 2 -- 1:n [label=\"a;}\", color=red]; \"3\" }", "n=4 g 1; 2.", "IGRAPH U--- 4 2 --\n+ edges:\n1 -- 0\n2",
	`{"nodes": [{"id": 0}, {"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}`, `{"n": 4, "edges": [[0, 1], [1, 2]]}`,
	`{"Ann": ["Bob"], "Bob": ["Ann", "Cyd"], "Cyd": ["Bob"], "Dee": []}`,
	"4 2\n0 1\n1 2", "4 vertices\nEdges: 0-1\n  1-2", "4\n0 1\n1 2", "n = 4\n0 1\n1 2", "n := 4;\n0 1\n1 2", "num_vertices: 4\n1 2\n2 3", "# Nodes: 4 Edges: 2\n0 1\n1 2", "% 3 4 4\n1 2\n2 3\n3 2",
	"V = [0, 1, 2, 3]\nE = [(0, 1), (2, 1)]", "4 2\n[(0, 1), (2, 1)]",
}

func TestADeclaredOrderIsHonoured(t *testing.T) {
	for _, text := range spellingsOfPathAndPoint {
		expectRead(t, text, Options{}, pathAndPoint)
	}
}

var spellingsOfTwo = []string{two, "[1,-2;-2,3]", "{{1, -2}, {-2, 3}}", "np.array(" + two + ")", "[ 1 -2]\n[-2  3]", "1 -2\n-2 3",
	"\\begin{pmatrix}\n1 & -2 \\\\\n-2 & 3\n\\end{pmatrix}", "\\pmatrix{\n 1&-2\\cr\n -2&3\\cr\n }"}

func TestAnOperationIsNeverDropped(t *testing.T) {
	for _, matrix := range spellingsOfTwo {
		for _, around := range []string{"2 * %s", "X = 1/2\n%s", "I + %s", "sqrt(2)*%s", "X *= %s", "\\frac{1}{2}\n%s", "1.0e+03 *\n\n%s",
			"%s * 2", "%s - I", "%s mod 2", "%s.inverse()", "%s\n* 2", "%s\n+ I", "%s⁻¹"} {
			if text := fmt.Sprintf(around, matrix); matricesOf(t, text) != nil {
				t.Errorf("%q: got %q", text, outcomes(t, text, Options{}))
			}
		}
	}
	expect(t, "X = "+two+"\nX = X*2", Options{}, `in:2: "X = X*2" changes the input above it`)
	expect(t, "G = Graph(3)\nG.add_edges([(0, 1)])", Options{}, "changes the input above it")
	expect(t, "X = [1,-2;-2,3];\nX[1,1] = 5;", Options{}, "changes the input above it")
}

func TestATitleIsNoInput(t *testing.T) {
	for _, title := range []string{"Hoffman", "Graphs", "Hoffman\nSingleton", "Example 1", "A =", "My matrix [draft]", "2x2", "1."} {
		for _, gap := range []string{"\n", "\n\n"} {
			for _, matrix := range spellingsOfTwo[:6] {
				expectRead(t, title+gap+matrix, Options{}, two)
			}
		}
	}
	expectRead(t, "Hoffman\n"+spellingsOfTwo[6], Options{}, two)
	expectRead(t, "Hoffman\ngraph { 0 -- 1 -- 2 }", Options{}, three)
	expectRead(t, "2024-01-05\n1 -2\n-2 3", Options{}, two)
	expect(t, `{"schema":1,"command":"realize","vertices":3,"graphs":[{"graph6":"Bg"},{"graph6":"Bg"}]}`, Options{}, three, three)
	expect(t, "1\nBg\n2\nBg # again", Options{}, three, three)
	expect(t, "1 -2\n-2 3\n\nHoffman", Options{}, two, `in:4: "Hoffman" is not a matrix`)
	expect(t, "Hoffman", Options{}, "[[0, 1, 1, 0, 1, 1, 1, 1, 1], ")
}

func TestInputsOfDifferentKindsInOneFile(t *testing.T) {
	const edge = "[[0, 1], [1, 0]]"
	expect(t, "2\n0 1\n1 0\n"+two, Options{}, edge, two)
	expect(t, "0 1 {}\n1 2 {}\n[1,-2;-2,3]", Options{}, three, two)
	expect(t, "Bo\n\n1 -2\n-2 3", Options{}, "[[0, 1, 1], [1, 0, 0], [1, 0, 0]]", two)
	expect(t, "Graph 1, order 1.\n0\n"+two, Options{}, "[[0]]", two)
	expect(t, two+"\n3 vertices\n0 1\n1 2", Options{}, two, three)
}

func TestARefusedBlockYieldsNothing(t *testing.T) {
	for _, text := range []string{"1\n2\n3\n4", "0 1\n1\n?\n4\n2 3\n3 1\n1 0", "0 1\n1\n?\n2 3\n3 0", "1 2\n2\nfoo\n3", `{"a": [0, 1], "b": [1, 0]}`, "[[], [], []]",
		"\\begin{other}\n1 & -2 \\\\\n-2 & 3\n\\end{other}", "source target\n(0, 0) (1, 0)", "[(0, 1), (2, 1),\n]\n(2, 3)]", "Hoffman Bg", "0-1 1-2 2"} {
		if matricesOf(t, text) != nil {
			t.Errorf("%q: got %q", text, outcomes(t, text, Options{}))
		}
	}
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	for text, name := range map[string]string{
		"LEDA.GRAPH\nvoid\nvoid\n-2\n2\n|{}|\n|{}|\n1\n1 2 0 |{}|": "LEDA", "DL n=2\ndata:\n0 1\n1 0": "UCINET", "<?xml version=\"1.0\"?>\n<gexf></gexf>": "GEXF",
		"  (0, 1)\t1\n  (1, 0)\t1": "sparse matrix", "\x93NUMPY\x01": "npy", "p cnf 2 1\n1 2 0": `"cnf"`, "*Vertices 2\n*Arcs\n1 2": "directed", "Graph[{1 -> 2}]": "directed",
		"nodedef>name VARCHAR\n0\n1\nedgedef>node1 VARCHAR,node2 VARCHAR\n0,1": "GDF", "<table><tr><td>1</td></tr></table>": "HTML",
	} {
		expect(t, text, Options{}, name)
	}
}

func TestAHintLeadsToTheRightReading(t *testing.T) {
	const weighted = "[[0, 2, 0], [2, 0, 3], [0, 3, 0]]"
	for _, c := range []struct{ text, format, want string }{
		{"source,target,weight\n0,1,2\n1,2,3", formatEdges, weighted},
		{"source,target,weight\n0,1,2\n1,2,3", formatUnweighted, three},
		{"3 2\n0 1 2\n1 2 3", formatEdges, weighted},
		{"3 3 2\n1 2 2\n2 3 3", formatEdges, weighted},
		{"u v w\n0 1 2\n1 2 3", formatEdges, weighted},
		{"ann bob\nbob cy", formatEdges, three},
		{"from,to\nann,1\n1,cy", formatEdges, three},
		{"0 1\n1 0 2\n2 1", formatLists, three},
	} {
		if got := outcomes(t, c.text, Options{}); len(got) != 1 || !strings.Contains(got[0], "--input-format") || !strings.Contains(got[0], c.format) {
			t.Errorf("%q: got %q, want a hint at %s", c.text, got, c.format)
		}
		expectRead(t, c.text, Options{Format: c.format}, c.want)
	}
	expectRead(t, ",source,target\n0,ann,bob\n1,bob,cy", Options{}, three)
}
