package bridge

import (
	"bufio"
	"io"
	"math/big"
	"unsafe"
)

// message is what a parent and its worker send each other. They are on one
// machine, so words travel as they lie in memory.
//
//	            kind     number              text            words
//	greeting    done     0                   PARI's version
//	request     0        the memory limit    the function    the arguments
//	receipt     accepted
//	reply       done     1 if worn out                       the result
//	            raised   1 if worn out       name, newline, message
//	any answer  failed   0                   the reason
type message struct {
	kind   kind
	number int64
	text   string
	words  []big.Word
}

type kind int

const (
	done kind = iota + 1
	raised
	failed
	accepted
)

const (
	wordBytes = 8
	// bufferBytes is the capacity of a pipe; a shorter message takes one write.
	bufferBytes = 64 << 10
)

func bytesOf(words []big.Word) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*wordBytes)
}

// channel is one end of the pair of pipes between a parent and a worker.
type channel struct {
	in  *bufio.Reader
	out *bufio.Writer
}

func newChannel(in io.Reader, out io.Writer) channel {
	return channel{bufio.NewReaderSize(in, bufferBytes), bufio.NewWriterSize(out, bufferBytes)}
}

func (c channel) send(m message) error {
	head := []big.Word{big.Word(m.kind), big.Word(m.number), big.Word(len(m.text)), big.Word(len(m.words))}
	// A bufio.Writer keeps its first error for Flush.
	_, _ = c.out.Write(bytesOf(head))
	_, _ = c.out.WriteString(m.text)
	_, _ = c.out.Write(bytesOf(m.words))
	return c.out.Flush()
}

func (c channel) receive() (message, error) {
	head := make([]big.Word, 4)
	if _, err := io.ReadFull(c.in, bytesOf(head)); err != nil {
		return message{}, err
	}
	text, words := make([]byte, head[2]), make([]big.Word, head[3])
	if _, err := io.ReadFull(c.in, text); err != nil {
		return message{}, err
	}
	_, err := io.ReadFull(c.in, bytesOf(words))
	return message{kind(head[0]), int64(head[1]), string(text), words}, err
}
