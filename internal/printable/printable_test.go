package printable

import "testing"

func TestOnlyGraphicCharactersAreLeft(t *testing.T) {
	const hostile = "Q(√2) \x1b[2J\u009b\u202e\xff\t\n"
	if got, want := Line(hostile), `Q(√2) \x1b[2J\u009b\u202e�\t\n`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := Text(hostile), `Q(√2) \x1b[2J\u009b\u202e�`+"\t\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
