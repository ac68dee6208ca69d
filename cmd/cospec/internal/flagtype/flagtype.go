// Package flagtype has the kinds of flag that the commands share.
package flagtype

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Choice declares a flag that takes one of a few words, and completes them
// in the shell. The default is the present *value.
func Choice[T ~string](cmd *cobra.Command, value *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	cmd.Flags().Var(choice[T]{value, words}, name, usage+": "+strings.Join(words, ", "))
	Completions(cmd, name, words...)
}

// Completions offers the words for a flag in the shell.
func Completions(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

type choice[T ~string] struct {
	value *T
	words []string
}

func (c choice[T]) Type() string   { return "NAME" }
func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) Set(word string) error {
	word = strings.ToLower(word)
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.words, ", "))
	}
	*c.value = T(word)
	return nil
}

// Count returns a flag for an integer from 1 to most, written as 10000, 10^4 or 1e4.
func Count[T int | uint64](value *T, most T) pflag.Value { return count[T]{value, most} }

type count[T int | uint64] struct {
	value *T
	most  T
}

func (c count[T]) Type() string   { return "N" }
func (c count[T]) String() string { return fmt.Sprint(*c.value) }

func (c count[T]) Set(word string) error {
	n := wholeNumber(word)
	if n.Sign() == 0 || !n.IsUint64() || n.Uint64() > uint64(c.most) {
		return fmt.Errorf("give a whole number from 1 to %d", c.most)
	}
	*c.value = T(n.Uint64())
	return nil
}

// wholeNumber returns 0 for a word that is none. A regular expression would take
// longer to compile than a few small matrices take to search.
func wholeNumber(word string) *big.Int {
	isDigits := func(s string, most int) bool { return s != "" && len(s) <= most && strings.Trim(s, "0123456789") == "" }
	digits, exponent, isPower := strings.Cut(word, "^")
	if !isPower {
		var scaled bool
		if digits, exponent, scaled = strings.Cut(strings.ToLower(word), "e"); !scaled {
			exponent = "0"
		}
	}
	if !isDigits(digits, 30) || !isDigits(exponent, 2) {
		return new(big.Int)
	}
	n, _ := new(big.Int).SetString(digits, 10)
	e, _ := new(big.Int).SetString(exponent, 10)
	if isPower {
		return n.Exp(n, e, nil)
	}
	return n.Mul(n, e.Exp(big.NewInt(10), e, nil))
}

// Duration is a flag for a time; a bare number counts seconds, and 0 is no limit.
type Duration time.Duration

// Type names the value in the help.
func (d *Duration) Type() string { return "D" }

func (d *Duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

// Set reads the value.
func (d *Duration) Set(word string) error {
	parsed, err := time.ParseDuration(word)
	if err != nil && strings.Trim(word, "0123456789.") == "" {
		parsed, err = time.ParseDuration(word + "s")
	}
	if err != nil || parsed < 0 {
		return errors.New("give a time such as 500ms, 60s, 10m or 2h")
	}
	*d = Duration(parsed)
	return nil
}

// Size is a flag for an amount of memory. Its units are powers of 1024, as Slurm's are.
type Size int64

// Type names the value in the help.
func (b *Size) Type() string { return "SIZE" }

func (b *Size) String() string {
	if *b == 0 {
		return ""
	}
	return fmt.Sprintf("%dM", *b>>20)
}

// Set reads the value.
func (b *Size) Set(word string) error {
	var size float64
	if parts := regexp.MustCompile(`^([\d.]+) *(?:([KMGT])I?)?B?$`).FindStringSubmatch(strings.ToUpper(word)); parts != nil {
		size, _ = strconv.ParseFloat(parts[1], 64)
		size = math.Ldexp(size, 10*slices.Index([]string{"", "K", "M", "G", "T"}, parts[2]))
	}
	if size < 1<<20 || size > 1<<60 {
		return errors.New("give a size of at least 1M, such as 500M or 4G")
	}
	*b = Size(size)
	return nil
}

// Shard is the flag I/N, for the inputs whose index is I modulo N. The zero value takes all.
type Shard struct{ Index, Count int64 }

// Type names the value in the help.
func (s *Shard) Type() string { return "I/N" }

func (s *Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Set reads the value.
func (s *Shard) Set(word string) error {
	left, right, _ := strings.Cut(word, "/")
	index, errLeft := strconv.ParseInt(left, 10, 64)
	count, errRight := strconv.ParseInt(right, 10, 64)
	if errLeft != nil || errRight != nil || index < 0 || index >= count {
		return errors.New("give I/N with 0 ≤ I < N, such as 0/4")
	}
	*s = Shard{index, count}
	return nil
}

// Holds reports whether the shard takes the input of that index.
func (s *Shard) Holds(index int64) bool { return s.Count == 0 || index%s.Count == s.Index }
