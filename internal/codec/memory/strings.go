package memory

import "unsafe"

// Strings makes short strings out of shared blocks, which saves most of a
// request's allocations. No byte of a block is written twice, and a string that
// a handler keeps pins one block at most. The zero value is ready for use.
type Strings struct {
	block    []byte
	used     int
	expected int
}

const (
	smallestBlock = 64
	largestBlock  = 1024
)

// Expect gives a guess at how many bytes all the strings will need.
func (s *Strings) Expect(size int) { s.expected = size }

// Keep returns a copy of text.
func (s *Strings) Keep(text []byte) string {
	if len(text) == 0 {
		return ""
	}
	if len(text) > len(s.block)-s.used {
		if len(text) > largestBlock/4 {
			return string(text)
		}
		size := min(max(2*len(s.block), s.expected), largestBlock)
		s.block = make([]byte, max(size, smallestBlock, len(text)))
		s.used = 0
	}
	free := s.block[s.used:]
	s.used += copy(free, text)
	return unsafe.String(&free[0], len(text))
}
