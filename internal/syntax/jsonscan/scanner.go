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

// Reset starts the scanner on data, which may nest maxDepth levels.
func (s *Scanner) Reset(data []byte, maxDepth int) {
	*s = Scanner{data: data, room: maxDepth}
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

var isSpace = [256]bool{' ': true, '\n': true, '\t': true, '\r': true}

// next skips white space and returns the byte after it, or 0 at the end.
func (s *Scanner) next() byte {
	for s.pos < len(s.data) {
		if c := s.data[s.pos]; !isSpace[c] {
			return c
		}
		s.pos++
	}
	return 0
}

// Peek moves to the next value and returns its kind. If there is none it returns
// Invalid, and to read that is the error.
func (s *Scanner) Peek() Kind { return kindOf[s.next()] }

// End fails unless only white space is left.
func (s *Scanner) End() {
	if s.next(); s.pos < len(s.data) {
		s.fail(s.pos, "the end of the text")
	}
}

// Scalar reads the value that Peek found. It returns a string's contents and
// any other value's spelling, which are valid until the next read.
func (s *Scanner) Scalar(kind Kind) []byte {
	switch kind {
	case String:
		return s.string()
	case Number:
		return s.number()
	case Null:
		return s.word("null")
	case Boolean:
		if s.data[s.pos] == 't' {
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

func (s *Scanner) number() []byte {
	rest := s.data[s.pos:]
	n, ok := NumberLength(rest)
	if !ok {
		s.fail(s.pos+n, "a digit")
		return nil
	}
	s.pos += n
	return rest[:n]
}

// NumberLength returns the length of the JSON number that starts text. If
// there is none it returns the offset at which a digit is missing, and false.
func NumberLength(text []byte) (int, bool) {
	i := 0
	if len(text) > 0 && text[0] == '-' {
		i++
	}
	end := skipDigits(text, i)
	if end == i {
		return i, false
	}
	if text[i] == '0' {
		end = i + 1
	}
	if end < len(text) && text[end] == '.' {
		i = end + 1
		if end = skipDigits(text, i); end == i {
			return i, false
		}
	}
	if end < len(text) && text[end]|0x20 == 'e' {
		i = end + 1
		if i < len(text) && (text[i] == '+' || text[i] == '-') {
			i++
		}
		if end = skipDigits(text, i); end == i {
			return i, false
		}
	}
	return end, true
}

func skipDigits(text []byte, i int) int {
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return i
}

// Open enters the array or object that Peek found, and reports whether it has
// an element. The caller reads each element and then calls More.
func (s *Scanner) Open(kind Kind) bool {
	if s.room <= 0 {
		s.stop(&Error{TooDeep: true, Message: "Nested too deeply"}, s.pos)
		return false
	}
	s.pos++
	if s.next() == closerOf(kind) {
		s.pos++
		return false
	}
	s.room--
	return true
}

// More reports whether another element follows, and else leaves the container.
func (s *Scanner) More(kind Kind) bool {
	switch s.next() {
	case ',':
		s.pos++
		return true
	case closerOf(kind):
		s.pos++
		s.room++
	default:
		s.fail(s.pos, "a comma or "+string(closerOf(kind)))
	}
	return false
}

func closerOf(kind Kind) byte {
	if kind == Array {
		return ']'
	}
	return '}'
}

// Key reads a key and its colon. The result is valid until the next read.
func (s *Scanner) Key() []byte {
	if s.next() != '"' {
		s.fail(s.pos, "a key in double quotes")
		return nil
	}
	key := s.string()
	if s.next() != ':' {
		s.fail(s.pos, "a colon")
		return nil
	}
	s.pos++
	return key
}

// SkipKey passes over a key that is spelled exactly as given, quotes and colon
// included, and reports whether it was there.
func (s *Scanner) SkipKey(spelling string) bool {
	s.next()
	rest := s.data[s.pos:]
	if len(rest) < len(spelling) || string(rest[:len(spelling)]) != spelling {
		return false
	}
	s.pos += len(spelling)
	return true
}

// longValue is the length from which Skip remembers where a value ends. Nested
// unions look ahead over the same bytes at each level, and this keeps that
// linear. Below it, scanning again is cheaper than the map.
const longValue = 256

// Skip checks the syntax of the next value and returns its text.
func (s *Scanner) Skip() []byte {
	kind := s.Peek()
	start := s.pos
	if kind != Array && kind != Object {
		s.Scalar(kind)
		return s.data[start:s.pos]
	}
	if end, known := s.ends[start]; known {
		s.pos = end
		return s.data[start:end]
	}
	for more := s.Open(kind); more; more = s.More(kind) {
		if kind == Object {
			s.Key()
		}
		switch inner := s.Peek(); inner {
		case Number:
			s.number()
		case String:
			s.string()
		default:
			s.Skip()
		}
	}
	if s.pos-start >= longValue && s.err == nil {
		if s.ends == nil {
			s.ends = map[int]int{}
		}
		s.ends[start] = s.pos
	}
	return s.data[start:s.pos]
}
