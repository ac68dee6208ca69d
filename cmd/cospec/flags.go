package main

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
)

// addChoice declares a flag that takes one of a few words, and completes them
// in the shell. The default is the present *value.
func addChoice[T ~string](cmd *cobra.Command, value *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	cmd.Flags().Var(choice[T]{value, words}, name, usage+": "+strings.Join(words, ", "))
	addCompletions(cmd, name, words...)
}

func addCompletions(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

type choice[T ~string] struct {
	value *T
	words []string
}

func (c choice[T]) Type() string   { return "NAME" }
func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.words, ", "))
	}
	*c.value = T(word)
	return nil
}

// count is a flag for a positive integer, written as 10000, 10^4 or 1e4.
type count[T int | uint64] struct {
	value *T
	most  T
}

func (c count[T]) Type() string   { return "N" }
func (c count[T]) String() string { return fmt.Sprint(*c.value) }

func (c count[T]) Set(word string) error {
	parts := regexp.MustCompile(`^(\d{1,30})(?:([eE^])(\d{1,2}))?$`).FindStringSubmatch(word)
	n := new(big.Int)
	if parts != nil {
		n.SetString(parts[1], 10)
		if exponent, ok := new(big.Int).SetString(parts[3], 10); ok && parts[2] == "^" {
			n.Exp(n, exponent, nil)
		} else if ok {
			n.Mul(n, exponent.Exp(big.NewInt(10), exponent, nil))
		}
	}
	if n.Sign() == 0 || !n.IsUint64() || n.Uint64() > uint64(c.most) {
		return fmt.Errorf("give a whole number from 1 to %d", c.most)
	}
	*c.value = T(n.Uint64())
	return nil
}

// duration is a flag for a time; a bare number counts seconds, and 0 is no limit.
type duration time.Duration

func (d *duration) Type() string { return "D" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(word string) error {
	parsed, err := time.ParseDuration(word)
	if err != nil && strings.Trim(word, "0123456789.") == "" {
		parsed, err = time.ParseDuration(word + "s")
	}
	if err != nil || parsed < 0 {
		return errors.New("give a time such as 500ms, 60s, 10m or 2h")
	}
	*d = duration(parsed)
	return nil
}

// byteSize is a flag for an amount of memory. Its units are powers of 1024, as Slurm's are.
type byteSize int64

func (b *byteSize) Type() string { return "SIZE" }

func (b *byteSize) String() string {
	if *b == 0 {
		return ""
	}
	return fmt.Sprintf("%dM", *b>>20)
}

func (b *byteSize) Set(word string) error {
	var size float64
	if parts := regexp.MustCompile(`^([\d.]+) *(?:([KMGT])I?)?B?$`).FindStringSubmatch(strings.ToUpper(word)); parts != nil {
		size, _ = strconv.ParseFloat(parts[1], 64)
		size = math.Ldexp(size, 10*slices.Index([]string{"", "K", "M", "G", "T"}, parts[2]))
	}
	if size < 1<<20 || size > 1<<60 {
		return errors.New("give a size of at least 1M, such as 500M or 4G")
	}
	*b = byteSize(size)
	return nil
}

// shard is the flag I/N, for the inputs whose index is I modulo N. The zero value takes all.
type shard struct{ residue, modulus int64 }

func (s *shard) Type() string { return "I/N" }

func (s *shard) String() string {
	if s.modulus == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.residue, s.modulus)
}

func (s *shard) Set(word string) error {
	left, right, _ := strings.Cut(word, "/")
	residue, errLeft := strconv.ParseInt(left, 10, 64)
	modulus, errRight := strconv.ParseInt(right, 10, 64)
	if errLeft != nil || errRight != nil || residue < 0 || residue >= modulus {
		return errors.New("give I/N with 0 ≤ I < N, such as 0/4")
	}
	*s = shard{residue, modulus}
	return nil
}

func (s *shard) holds(index int64) bool { return s.modulus == 0 || index%s.modulus == s.residue }
