package jsonscan

// A ShortNumber is a number of at most 19 digits that has no exponent, as
// nearly all have. 19.90 has the Digits 1990 and 2 Decimals.
type ShortNumber struct {
	Digits   uint64
	Decimals int32
	Negative bool
}

// longestShortNumber is the most digits that always fit a uint64.
const longestShortNumber = 19

// ShortNumber reads the next value if that is a short number. It checks and
// converts the digits in one pass.
func (s *Scanner) ShortNumber() (n ShortNumber, isShort bool) {
	if s.pos < len(s.data) && s.data[s.pos] <= ' ' {
		s.next()
	}
	data, i := s.data, s.pos
	if i < len(data) && data[i] == '-' {
		n.Negative = true
		i++
	}
	first := i
	n.Digits, i = readDigits(data, i, 0)
	count := i - first
	if count == 0 || count > 1 && data[first] == '0' {
		return n, false
	}
	if i < len(data) && data[i] == '.' {
		fraction := i + 1
		n.Digits, i = readDigits(data, fraction, n.Digits)
		if i == fraction {
			return n, false
		}
		count += i - fraction
		n.Decimals = int32(i - fraction)
	}
	if count > longestShortNumber || i < len(data) && isExponentLetter(data[i]) {
		return n, false
	}
	s.pos = i
	return n, true
}

// readDigits appends the digits from data[i] on to those of a number, which may overflow.
func readDigits(data []byte, i int, number uint64) (_ uint64, end int) {
	for ; i < len(data); i++ {
		digit := data[i] - '0'
		if digit > 9 {
			break
		}
		number = number*10 + uint64(digit)
	}
	return number, i
}

func isExponentLetter(c byte) bool { return c == 'e' || c == 'E' }

func (s *Scanner) number() []byte {
	rest := s.data[s.pos:]
	length, ok := NumberLength(rest)
	if !ok {
		s.fail(s.pos+length, "a digit")
		return nil
	}
	s.pos += length
	return rest[:length]
}

// NumberLength returns the length of the JSON number that starts text. If
// there is none it returns the offset at which a digit is missing, and false.
func NumberLength(text []byte) (int, bool) {
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start++
	}
	_, end := readDigits(text, start, 0)
	if end == start {
		return start, false
	}
	if text[start] == '0' {
		end = start + 1
	}
	if end < len(text) && text[end] == '.' {
		start = end + 1
		_, end = readDigits(text, start, 0)
		if end == start {
			return start, false
		}
	}
	if end < len(text) && isExponentLetter(text[end]) {
		start = end + 1
		if start < len(text) && (text[start] == '+' || text[start] == '-') {
			start++
		}
		_, end = readDigits(text, start, 0)
		if end == start {
			return start, false
		}
	}
	return end, true
}
