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
	data := s.data
	i := skipSpace(data, s.pos)
	n.Negative = isAt(data, i, '-')
	i += signLength(n.Negative)
	first := i
	n.Digits, i = readDigits(data, i, 0)
	count := i - first
	if count == 0 || data[first] == '0' && count > 1 {
		return ShortNumber{}, false
	}
	if isAt(data, i, '.') {
		fraction := i + 1
		n.Digits, i = readDecimals(data, fraction, n.Digits)
		if i == fraction {
			return ShortNumber{}, false
		}
		count += i - fraction
		n.Decimals = int32(i - fraction)
	}
	if count > longestShortNumber || i < len(data) && isExponentLetter(data[i]) {
		return ShortNumber{}, false
	}
	s.pos = i
	return n, true
}

// Integer reads the next value if that is a short number without decimals in a range.
func (s *Scanner) Integer(least, greatest int64) (value int64, isInRange bool) {
	data := s.data
	first := skipSpace(data, s.pos)
	isNegative := isAt(data, first, '-')
	first += signLength(isNegative)
	digits, end := readDigits(data, first, 0)
	value = int64(digits)
	if isNegative {
		value = -value
	}
	count := end - first
	isSpelled := count > 0 && count < longestShortNumber && (data[first] != '0' || count == 1)
	if !isSpelled || value < least || value > greatest || end < len(data) && (data[end] == '.' || isExponentLetter(data[end])) {
		return 0, false
	}
	s.pos = end
	return value, true
}

// readDigits appends the digits from data[i] on to those of a number, which may overflow.
func readDigits(data []byte, i int, number uint64) (_ uint64, end int) {
	for ; uint(i) < uint(len(data)); i++ {
		digit := uint64(data[i]) - '0'
		if digit > 9 {
			break
		}
		number = number*10 + digit
	}
	return number, i
}

// signLength compiles to no branch, which a processor would guess wrong half the time.
func signLength(isNegative bool) (length int) {
	if isNegative {
		length = 1
	}
	return length
}

// readDecimals is readDigits a word at a time, since a computed float has about 15.
func readDecimals(data []byte, i int, number uint64) (_ uint64, end int) {
	for ; i+wordSize <= len(data); i += wordSize {
		digits := wordAt(data, i) ^ '0'*eachByte
		aboveNine := (digits + (0x80-10)*eachByte | digits) & topBits
		if aboveNine != 0 {
			count := firstMarked(aboveNine)
			return number*powersOfTen[count] + valueOfDigits(digits<<uint(64-8*count)), i + count
		}
		number = number*1e8 + valueOfDigits(digits)
	}
	return readDigits(data, i, number)
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// valueOfDigits returns the number that has a digit in each byte of a word. Each
// step joins neighbours: into four pairs, then two halves, then the whole.
func valueOfDigits(digits uint64) uint64 {
	pairs := digits * (10<<8 + 1) >> 8 & 0x00ff_00ff_00ff_00ff
	halves := pairs * (100<<16 + 1) >> 16 & 0x0000ffff_0000ffff
	return halves * (1e4<<32 + 1) >> 32
}

func isExponentLetter(c byte) bool { return c|('e'-'E') == 'e' }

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
