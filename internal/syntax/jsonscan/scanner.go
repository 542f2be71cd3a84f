// Package jsonscan reads and writes JSON tokens. It is stricter than
// encoding/json in three ways: text must be UTF-8, a lone surrogate is an
// error, and nesting is limited by the caller.
package jsonscan

// Kind is the kind of a JSON value.
type Kind uint8

// The kinds.
const (
	Invalid Kind = iota
	Null
	Boolean
	Number
	String
	Array
	Object
)

func (k Kind) String() string {
	return [...]string{"invalid", "null", "boolean", "number", "string", "array", "object"}[k]
}

var kindOf = [256]Kind{
	'n': Null, 't': Boolean, 'f': Boolean, '"': String, '[': Array, '{': Object, '-': Number,
	'0': Number, '1': Number, '2': Number, '3': Number, '4': Number,
	'5': Number, '6': Number, '7': Number, '8': Number, '9': Number,
}

// A Scanner walks one JSON text. Its first error sticks and moves it to the
// end of the text, so every loop over it ends and callers check Err once.
type Scanner struct {
	data     []byte
	pos      int
	room     int // how many more levels may open
	err      *Error
	unquoted []byte      // the last string that had escapes
	ends     map[int]int // where long skipped values end, by where they start
}

// longestIdleString is the size beyond which Reset drops the buffer for escaped strings.
const longestIdleString = 1 << 20

// Reset starts the scanner on data, which may nest maxDepth levels.
func (s *Scanner) Reset(data []byte, maxDepth int) {
	s.data, s.pos, s.room, s.err, s.ends = data, 0, maxDepth, nil, nil
	if cap(s.unquoted) > longestIdleString {
		s.unquoted = nil
	}
}

// Err returns the first error, or nil.
func (s *Scanner) Err() *Error { return s.err }

// Abort ends every loop over the scanner, as an error would.
func (s *Scanner) Abort() { s.err, s.pos = &Error{Message: "Aborted"}, len(s.data) }

// Remaining returns the text that has not been read.
func (s *Scanner) Remaining() []byte { return s.data[s.pos:] }

// A Mark is a position that the scanner can return to.
type Mark struct{ pos, room int }

// Mark returns the current position.
func (s *Scanner) Mark() Mark { return Mark{s.pos, s.room} }

// Seek moves to m, unless the scanner has failed.
func (s *Scanner) Seek(m Mark) {
	if s.err == nil {
		s.pos, s.room = m.pos, m.room
	}
}

func isAt(data []byte, i int, c byte) bool { return uint(i) < uint(len(data)) && data[i] == c }

var isSpace = [256]bool{' ': true, '\t': true, '\n': true, '\r': true}

// skipSpace returns the offset of the first byte from i on that is no white space.
// After each such byte it takes up to eight spaces in one step, for indentation.
func skipSpace(data []byte, i int) int {
	for i < len(data) && isSpace[data[i]] {
		i++
		if i+wordSize <= len(data) {
			i += firstMarked(wordAt(data, i) ^ ' '*eachByte)
		}
	}
	return i
}

// next skips white space and returns the byte after it, or 0 at the end.
func (s *Scanner) next() byte {
	s.pos = skipSpace(s.data, s.pos)
	if s.pos < len(s.data) {
		return s.data[s.pos]
	}
	return 0
}

// Peek moves to the next value and returns its kind. If there is none it returns
// Invalid, and the error is recorded when the caller reads that value.
func (s *Scanner) Peek() Kind { return kindOf[s.next()] }

// End fails unless only white space is left.
func (s *Scanner) End() {
	s.next()
	if s.pos < len(s.data) {
		s.fail(s.pos, "the end of the text")
	}
}

// Scalar reads the value that Peek found. It returns a string's contents and
// any other value's spelling, which are valid until the next read. It leaves an
// array or object unread.
func (s *Scanner) Scalar(kind Kind) []byte {
	switch kind {
	case String:
		text, _ := s.String()
		return text
	case Number:
		return s.number()
	case Null:
		return s.word("null")
	case Boolean:
		if isAt(s.data, s.pos, 't') {
			return s.word("true")
		}
		return s.word("false")
	case Invalid:
		s.fail(s.pos, "a value")
	default:
	}
	return nil
}

func (s *Scanner) word(word string) []byte {
	rest := s.data[s.pos:]
	if len(rest) < len(word) || string(rest[:len(word)]) != word {
		s.fail(s.pos, "a value")
		return nil
	}
	s.pos += len(word)
	return rest[:len(word)]
}

// Boolean reads the next value if that is true or false.
func (s *Scanner) Boolean() (value, isBoolean bool) {
	s.next()
	rest := s.data[s.pos:]
	switch {
	case len(rest) >= len("true") && string(rest[:len("true")]) == "true":
		s.pos += len("true")
		return true, true
	case len(rest) >= len("false") && string(rest[:len("false")]) == "false":
		s.pos += len("false")
		return false, true
	}
	return false, false
}

// Open enters the array or object that Peek found, and reports whether it has
// an element. The caller reads each element and then calls More.
func (s *Scanner) Open(kind Kind) bool {
	if s.room <= 0 {
		s.stop(&Error{TooDeep: true, Message: "Nested too deeply"}, s.pos)
		return false
	}
	s.pos = skipSpace(s.data, s.pos+1)
	if isAt(s.data, s.pos, closerOf(kind)) {
		s.pos++
		return false
	}
	s.room--
	return true
}

// More reports whether another element follows, and else leaves the container.
func (s *Scanner) More(kind Kind) bool {
	s.pos = skipSpace(s.data, s.pos)
	switch {
	case isAt(s.data, s.pos, ','):
		s.pos++
		return true
	case isAt(s.data, s.pos, closerOf(kind)):
		s.pos++
		s.room++
	default:
		s.fail(s.pos, "a comma or "+string(closerOf(kind)))
	}
	return false
}

// SkipComma is the usual case of More, which a hot loop tries first because it is
// inlined. It passes over the very next byte if that is a comma.
func (s *Scanner) SkipComma() bool {
	if !isAt(s.data, s.pos, ',') {
		return false
	}
	s.pos++
	return true
}

func closerOf(kind Kind) byte {
	if kind == Array {
		return ']'
	}
	return '}'
}

// longValue is the length from which Skip remembers where a value ends. Nested
// unions look ahead over the same bytes at each level, and this keeps that
// linear. Below it, scanning again is cheaper than the map.
const longValue = 256

// Skip checks the syntax of the next value and returns its text.
func (s *Scanner) Skip() []byte {
	kind := s.Peek()
	start := s.pos
	if kind == Array || kind == Object {
		s.skipContainer(kind)
	} else {
		s.Scalar(kind)
	}
	return s.data[start:s.pos]
}

func (s *Scanner) skipContainer(kind Kind) {
	start := s.pos
	if end, known := s.ends[start]; known {
		s.pos = end
		return
	}
	for more := s.Open(kind); more; more = s.More(kind) {
		if kind == Object {
			s.Key()
		}
		s.Skip()
	}
	if s.pos-start >= longValue && s.err == nil {
		if s.ends == nil {
			s.ends = map[int]int{}
		}
		s.ends[start] = s.pos
	}
}

// Enclose makes an array or object of out[start:], in which a comma comes before
// every element. That spares the writer a test for the first.
func Enclose(out []byte, start int, opening, closing byte) []byte {
	if len(out) == start {
		return append(out, opening, closing)
	}
	out[start] = opening
	return append(out, closing)
}
