package flagtype

import (
	"testing"

	"github.com/spf13/pflag"
)

func TestFlagValues(t *testing.T) {
	for _, c := range []struct {
		flag     pflag.Value
		accepted map[string]string
		refused  []string
	}{
		{count[uint64]{new(uint64), 1 << 40}, map[string]string{"7": "7", "010": "10", "10^4": "10000", "3e6": "3000000", "2^40": "1099511627776"},
			[]string{"", "0", "-1", "1.5", "2^41", "99e99", "0x10", "1e"}},
		{new(Duration), map[string]string{"90": "1m30s", "0.5": "500ms", "2h": "2h0m0s", "0": ""}, []string{"", "-1s", "soon", "1m5"}},
		{new(Size), map[string]string{"500M": "500M", "1.5gb": "1536M", "2 GiB": "2048M", "2097152": "2M"}, []string{"", "500", "-1G", "1X", "1..G", "9999999T"}},
		{new(Shard), map[string]string{"0/1": "0/1", "3/4": "3/4"}, []string{"", "1", "4/4", "-1/4", "0/0", "1/2/3"}},
	} {
		for word, want := range c.accepted {
			if err := c.flag.Set(word); err != nil || c.flag.String() != want {
				t.Errorf("%T %q: got %q, %v; want %q", c.flag, word, c.flag, err, want)
			}
		}
		for _, word := range c.refused {
			if c.flag.Set(word) == nil {
				t.Errorf("%T accepts %q", c.flag, word)
			}
		}
	}
}
