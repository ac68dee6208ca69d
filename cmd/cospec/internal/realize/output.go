package realize

import (
	"os"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/record"
)

func (j *Job) open() (err error) {
	if j.Out != "" {
		j.file, err = outfile.Open(j.Out, j.Resume)
	}
	return err
}

func (j *Job) keepsCheckpoints() bool {
	return j.Format == flagtype.JSON && j.file != nil && j.file.IsRegular()
}

func (j *Job) say(message string) {
	if !j.Quiet {
		j.meter.Say(message)
	}
}

// write also puts the verdict on standard error, where the output does not show it.
func (j *Job) write(r text.Realization, cause record.Cause) (err error) {
	var output []byte
	switch j.Format {
	case flagtype.JSON:
		output = appendAnswer(nil, r, cause)
	case flagtype.Graph6:
		for _, graph6 := range r.Graph6 {
			output = append(append(output, graph6...), '\n')
		}
	case flagtype.Text:
		output = r.Append(nil)
	}
	switch {
	case j.keepsCheckpoints():
		err = j.file.Replace(output)
	case j.file != nil:
		_, err = j.file.Write(output)
	default:
		_, err = os.Stdout.Write(output)
	}
	if err == nil && (j.file != nil || j.Format == flagtype.Graph6 || j.Format == flagtype.JSON && r.Shard.Count > 0) {
		for _, sentence := range append([]string{r.Verdict()}, r.Advice()...) {
			j.say(strings.ToLower(sentence[:1]) + sentence[1:])
		}
	}
	return err
}

func (j *Job) draw(r *text.Realization) error {
	if j.Draw == "" {
		return nil
	}
	family := draw.Family{
		Kind: graphs.Kind(r.GraphMatrix), Spectrum: r.Spectrum.String(),
		Complete: r.Status == algorithm.Complete && (r.Shard.Count == 0 || r.Reason != ""),
	}
	for _, graph6 := range r.Graph6 {
		family.Adjacency = append(family.Adjacency, graphs.FromGraph6(graph6))
	}
	return draw.Graphs(j.Draw, family)
}
