package request

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// spoolMemory is how many bytes of one request's files stay in memory.
const spoolMemory = 1 << 20

// A spool keeps the files of one request. Those that do not fit in memory go,
// one after another, into a single temporary file.
type spool struct {
	inMemory int
	file     *os.File
	size     int64
	opened   []io.Closer // files that net/http has spooled
}

// errSpool marks a failure of the server's disk, which is not the client's fault.
var errSpool = errors.New("can't spool an upload")

// keep reads content to its end, and gives it to a file.
func (s *spool) keep(file *form.File, content io.Reader) error {
	room := spoolMemory - s.inMemory
	start, err := readUpTo(nil, content, room, -1)
	if err != nil || len(start) <= room {
		file.Data = start
		s.inMemory += len(start)
		return err
	}
	s.inMemory = spoolMemory
	offset := s.size
	_, err = io.Copy(s, io.MultiReader(bytes.NewReader(start), content))
	disk := s.file
	file.Size = s.size - offset
	file.Open = func() io.Reader { return io.NewSectionReader(disk, offset, file.Size) }
	return err
}

// Write appends to the temporary file, and creates it on first use.
func (s *spool) Write(data []byte) (int, error) {
	if s.file == nil {
		file, err := os.CreateTemp("", "stipule-upload-")
		if err != nil {
			return 0, fmt.Errorf("%w: %w", errSpool, err)
		}
		s.file = file
	}
	n, err := s.file.Write(data)
	s.size += int64(n)
	if err != nil {
		return n, fmt.Errorf("%w: %w", errSpool, err)
	}
	return n, nil
}

func (s *spool) remove() {
	if s.file == nil && s.opened == nil {
		s.inMemory = 0
		return
	}
	for _, file := range s.opened {
		file.Close()
	}
	if s.file != nil {
		// Nothing is lost if either fails, and there is nobody to tell.
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	*s = spool{}
}
