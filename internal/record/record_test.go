package record

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

// fill gives random values to the members of v, by reflection, so that a member
// added to Record but not to Append fails the test.
func fill(random *rand.Rand, v reflect.Value) {
	words := []string{"0", "-17", "1/2*a^2 - 3", "Q(√2)", `a "b" \ <c> & d`, "tab\t\x00\x7f\u2028", "bad \xff byte"}
	switch {
	case v.Type() == reflect.TypeFor[*big.Int]():
		v.Set(reflect.ValueOf(new(big.Int).Lsh(big.NewInt(1), random.UintN(100))))
	case v.Type() == reflect.TypeFor[Ideal]():
		v.Set(reflect.ValueOf(Ideal{Norm: "4", Generators: words[:1+random.IntN(3)]}))
	case v.Kind() == reflect.String:
		v.SetString(words[random.IntN(len(words))])
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.CanInt():
		v.SetInt(random.Int64N(1 << 30))
	case v.CanUint():
		v.SetUint(random.Uint64())
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(random, v.Elem())
	case v.Kind() == reflect.Slice:
		n := random.IntN(3)
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		for i := range n {
			fill(random, v.Index(i))
		}
	default:
		for i := range v.NumField() {
			// A list that is always written is never nil in a real record.
			member := v.Type().Field(i)
			if member.Type.Kind() == reflect.Slice && !strings.Contains(string(member.Tag), "omit") || random.IntN(3) > 0 {
				fill(random, v.Field(i))
			}
		}
	}
}

func TestAppendAgreesWithEncodingJSON(t *testing.T) {
	random := testkit.Random(1)
	for range 2000 * testkit.Effort() {
		var r Record
		fill(random, reflect.ValueOf(&r).Elem())
		if got, want := Append([]byte("x"), &r), append(AppendJSON([]byte("x"), r), '\n'); !bytes.Equal(got, want) {
			t.Fatalf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAppendResultAgreesWithAppend(t *testing.T) {
	x, _ := algorithm.NewMatrix([][]int64{{0, 1}, {1, 0}})
	field, err := algorithm.ParseField(t.Context(), "Q(sqrt2)", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range []algorithm.Options{{Field: field, AllConjugators: true}, {AnyField: true}} {
		result, err := algorithm.Mates(t.Context(), x, o)
		if err != nil || len(result.Mates) == 0 {
			t.Fatalf("got %v, %v; want a mate", result, err)
		}
		var r Record
		r.SetResult(result)
		direct := AppendResult(nil, &r, x, result)
		r.SetMatrices(x, result)
		if want := append(AppendJSON(nil, r), '\n'); !bytes.Equal(direct, want) {
			t.Errorf("got  %s\nwant %s", direct, want)
		}
	}
}

func TestControlCharactersAreEscapedAndSurvive(t *testing.T) {
	r := Record{Schema: Schema, Status: Error, Message: "a\x1b[2J\x7f\u009b\u202e√"}
	line := Append(nil, &r)
	read, err := NewReader("f", bytes.NewReader(line)).Next()
	if !bytes.Contains(line, []byte(`a\u001b[2J\u007f\u009b\u202e√`)) || err != nil || read.Message != r.Message {
		t.Errorf("got %q, read as %v, %v", line, read, err)
	}
}

func TestMatesAreAlwaysAnArray(t *testing.T) {
	if line := Append(nil, &Record{Schema: Schema, Status: Error}); !bytes.Contains(line, []byte(`"mates":[]`)) {
		t.Errorf("got %s", line)
	}
}

// The file is as the first release wrote it. Never regenerate it: add files for later members.
func TestSchema1StillOpens(t *testing.T) {
	golden, err := os.ReadFile("testdata/schema1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	var rewritten []byte
	for reader := NewReader("schema1.jsonl", bytes.NewReader(golden)); ; {
		r, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		rewritten = Append(rewritten, r)
		for _, m := range r.Mates {
			mate, err := m.Parse()
			again := newMate(mate)
			again.setMatrices(mate)
			if err != nil || !reflect.DeepEqual(again, m) {
				t.Errorf("line %d: a mate does not survive parsing: %v", reader.Line(), err)
			}
		}
	}
	if !bytes.Equal(rewritten, golden) {
		t.Errorf("the records were rewritten as\n%s", rewritten)
	}
}

const sound = `{"schema":1,"index":0,"matrix":[["1"]],"field":{"polynomial":"a"},"status":"complete","mates":[]}`

func TestReaderNamesTheFaultAndGoesOn(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{sound, "[[1]]", "not a result record"},
		{`"schema":1`, `"schema":2,"mates":7`, "later release"},
		{`"schema":1,`, "", `no "schema"`},
		{`"index":0,`, "", `no "index"`},
		{`"complete"`, `"done"`, "unknown status"},
		{`"matrix":[["1"]],`, "", `no "matrix"`},
		{`[["1"]]`, `[[1]]`, "unexpected number"},
		{`[["1"]]`, `[["1","2"]]`, "not square"},
		{`"mates":[]`, `"mates":[{"q":[["1"]]}]`, "mate 1"},
		{`"mates":[]`, `"all_conjugators":[[]]`, "conjugator 1"},
		{`[]}`, "", "unexpected end"},
	} {
		later := strings.Replace(sound, "{", `{"added_later":[1],`, 1)
		reader := NewReader("f", strings.NewReader("\n"+strings.Replace(sound, c.from, c.to, 1)+"\n"+later))
		var fault *LineError
		if _, err := reader.Next(); !errors.As(err, &fault) || fault.Line != 2 || fault.Torn || !strings.Contains(fault.Reason, c.want) {
			t.Errorf("%s as %s: got %v, want %q", c.from, c.to, err, c.want)
		}
		if _, err := reader.Next(); err != nil {
			t.Errorf("after %s as %s: %v", c.from, c.to, err)
		}
	}
}

func TestOnlyTheStartOfARecordIsTorn(t *testing.T) {
	torn := func(text string) bool {
		_, err := NewReader("f", strings.NewReader(text)).Next()
		var fault *LineError
		return errors.As(err, &fault) && fault.Torn
	}
	for cut := 1; cut < len(sound); cut++ {
		if !torn(sound[:cut]) || !torn(sound[:cut]+"\x00\x00") {
			t.Errorf("%q is not seen as torn", sound[:cut])
		}
	}
	for _, text := range []string{sound, "my notes", `{"schema":2}`, `{"other":`} {
		if torn(text) {
			t.Errorf("%q is seen as torn", text)
		}
	}
}

func TestAStoppedRecordKeepsItsBound(t *testing.T) {
	var r Record
	r.SetResult(&algorithm.Result{Status: algorithm.Stopped,
		Proved: &algorithm.Partial{OverField: algorithm.Bounded, PrimeBound: 100, ExtraPrimes: []*big.Int{big.NewInt(997)}}})
	if line := Append(nil, &r); !bytes.Contains(line, []byte(`"status":"timeout","prime_bound":100,"extra_primes":["997"],"mates"`)) {
		t.Errorf("got %s", line)
	}
}
