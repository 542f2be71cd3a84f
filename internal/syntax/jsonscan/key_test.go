package jsonscan

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

const alphabet = "abcdefghijklmnopqrstuvwxyz"

func TestKey(t *testing.T) {
	for text, want := range map[string]string{`"a":1`: "a", ` "a" :1`: "a", ` "b":1`: "b", `"\u0061":1`: "a", `"":1`: ""} {
		s := scannerOf(text)
		if got := s.Key(); string(got) != want || string(s.Remaining()) != "1" {
			t.Errorf("%s: got %q, with %q left", text, got, s.Remaining())
		}
	}
}

const someValue = `"a value of some length"`

func TestSkipKeyLooksAtEveryByte(t *testing.T) {
	for length := range len(alphabet) {
		expected, spelling := NewExpectedKey(alphabet[:length]), `,"`+alphabet[:length]+`":`
		s := scannerOf(spelling + someValue)
		skipped := s.SkipKey(&expected)
		if skipped != (len(spelling) <= twoWords) || skipped != (string(s.Remaining()) == someValue) {
			t.Errorf("%s: %q is left", spelling, s.Remaining())
		}
		for i := range spelling {
			changed := spelling[:i] + "_" + spelling[i+1:] + someValue
			s = scannerOf(changed)
			if s.SkipKey(&expected) || string(s.Remaining()) != changed {
				t.Errorf("%s was taken for %s", changed, spelling)
			}
			if scannerOf(spelling[:i]).SkipKey(&expected) {
				t.Errorf("%s was taken for %s", spelling[:i], spelling)
			}
		}
	}
}

func TestAKeySetFindsShortKeysAndNoOthers(t *testing.T) {
	keys := NewKeySet(len(alphabet) + 1)
	for length := range len(alphabet) {
		keys.Add(alphabet[:length], length)
	}
	keys.Add("a", 99)
	keys.Add(`q"`, 98)
	for length := range len(alphabet) {
		spelling := `"` + alphabet[:length] + `":`
		want, left := length, someValue
		if length >= twoWords {
			want, left = OtherKey, spelling+" "+someValue
		}
		s := scannerOf("{\n  " + spelling + " " + someValue)
		if got := s.FirstKey(&keys); got != want || string(s.Remaining()) != left {
			t.Errorf("%s: got %d, with %q left", spelling, got, s.Remaining())
		}
		for i := range spelling {
			changed := spelling[:i] + "_" + spelling[i+1:] + someValue
			if got := scannerOf(" , " + changed).NextKey(&keys); got != OtherKey {
				t.Errorf("%s was taken for key %d", changed, got)
			}
		}
	}
	for text, want := range map[string]int{`}`: NoKey, ` ]`: NoKey, ` }`: NoKey, `,"a":1}`: OtherKey, `,"q\"":` + someValue: OtherKey, `,"a" :` + someValue: OtherKey} {
		if got := scannerOf(text).NextKey(&keys); got != want {
			t.Errorf("%s: got %d, want %d", text, got, want)
		}
	}
}

func TestKnownKeyAppendsWhateverRoomThereIs(t *testing.T) {
	for length := range len(alphabet) {
		known := NewKnownKey(alphabet[:length])
		for room := range 2 * twoWords {
			out := append(make([]byte, 0, 1+room), '{')
			if got, want := string(known.Append(out)), `{,"`+alphabet[:length]+`":`; got != want {
				t.Errorf("with room for %d: got %s, want %s", room, got, want)
			}
		}
	}
}

func FuzzSkipKey(f *testing.F) {
	f.Add("id", `,"id":`+someValue)
	f.Add("id", `,"idx":`+someValue)
	f.Add(`a"b`, `,"a\"b":`+someValue)
	f.Add(alphabet[:15], `, "`+alphabet[:15]+`": `+someValue)
	f.Fuzz(func(t *testing.T, key, text string) {
		if !utf8.ValidString(key) {
			return
		}
		wantKey := func(s *Scanner) {
			skipped := strings.TrimSuffix(text, string(s.Remaining()))
			var object map[string]int
			err := json.Unmarshal([]byte(`{"":0`+skipped+"1}"), &object)
			if err != nil || object[key] != 1 {
				t.Fatalf("%q was taken for the key %q: %v", skipped, key, err)
			}
		}
		expected, keys := NewExpectedKey(key), NewKeySet(1)
		keys.Add(key, 0)
		if s := scannerOf(text); s.SkipKey(&expected) {
			wantKey(s)
		}
		if s := scannerOf(text); s.NextKey(&keys) == 0 {
			wantKey(s)
		}
	})
}
