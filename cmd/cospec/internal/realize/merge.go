package realize

import (
	"context"
	"errors"
	"fmt"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
)

// Merge joins the answers in the files, which say themselves what was asked.
func (j *Job) Merge(ctx context.Context, args []string) error {
	paths, err := inputs.CheckPaths(args)
	if err != nil {
		return err
	}
	merge := func(ctx context.Context) (*text.Realization, error) {
		first, parts, err := readParts(paths)
		if err != nil {
			return nil, exit.Usagef("cannot merge: %w", err)
		}
		s, err := algorithm.ParseSpectrum(ctx, first.spectrum, first.GraphMatrix, first.vertices)
		var merged *algorithm.Realization
		if err == nil {
			merged, err = algorithm.MergeRealizations(ctx, s, parts)
		}
		if errors.As(err, new(*algorithm.OptionError)) || errors.As(err, new(*algorithm.SpectrumError)) {
			return nil, exit.Usagef("cannot merge: %w", err)
		} else if err != nil {
			return nil, err
		}
		r := &text.Realization{Spectrum: s, Realization: merged}
		if merged.Status != algorithm.Complete {
			r.Stopped = text.UnfinishedShards(merged.Unfinished)
		}
		return r, j.open()
	}
	return j.run(ctx, "merging", func(ctx context.Context) (*text.Realization, error) { return limits.Guard(ctx, &j.Limits, merge) })
}

// readParts names the file that belongs to another search, which the library cannot.
func readParts(paths []string) (first saved, parts []*algorithm.Realization, err error) {
	var firstName string
	for _, path := range paths {
		name, file, err := inputs.Open(path)
		if err != nil {
			return first, nil, err
		}
		answers, err := readAnswers(file)
		if err = errors.Join(err, file.Close()); err != nil {
			return first, nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, a := range answers {
			if parts == nil {
				first, firstName = a, name
			}
			if a.Polynomial != first.Polynomial || a.GraphMatrix != first.GraphMatrix {
				return first, nil, fmt.Errorf("%s and %s are for different spectra or matrices", firstName, name)
			}
			parts = append(parts, a.Realization)
		}
	}
	if parts == nil {
		return first, nil, errors.New("the files hold no answer")
	}
	return first, parts, nil
}
