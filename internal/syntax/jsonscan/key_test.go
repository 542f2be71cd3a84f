package jsonscan

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

const alphabet = "abcdefghijklmnopqrstuvwxyz"

func TestKey(t *testing.T) {
	for text, want := range map[string]string{`"a":1`: "a", ` "a" :1`: "a", `"\u0061":1`: "a", `"":1`: ""} {
		s := scannerOf(text)
		if got := s.Key(); string(got) != want || string(s.Remaining()) != "1" {
			t.Errorf("%s: got %q, with %q left", text, got, s.Remaining())
		}
	}
}

func TestSkipKeyLooksAtEveryByte(t *testing.T) {
	const value = `"a value of some length"`
	for length := range len(alphabet) {
		known, spelling := NewKnownKey(alphabet[:length]), `"`+alphabet[:length]+`":`
		s := scannerOf("\n " + spelling + value)
		if !s.SkipKey(&known) || string(s.Remaining()) != value {
			t.Errorf("%s was not skipped: %q is left", spelling, s.Remaining())
		}
		for i := range spelling {
			changed := spelling[:i] + "_" + spelling[i+1:] + value
			s = scannerOf(changed)
			if s.SkipKey(&known) || string(s.Remaining()) != changed {
				t.Errorf("%s was taken for %s", changed, spelling)
			}
			if scannerOf(spelling[:i]).SkipKey(&known) {
				t.Errorf("%s was taken for %s", spelling[:i], spelling)
			}
		}
	}
}

func TestKnownKeyAppendsWhateverRoomThereIs(t *testing.T) {
	for length := range len(alphabet) {
		known := NewKnownKey(alphabet[:length])
		for room := range 2 * knownPrefix {
			out := append(make([]byte, 0, 1+room), '{')
			if got, want := string(known.Append(out)), `{"`+alphabet[:length]+`":`; got != want {
				t.Errorf("with room for %d: got %s, want %s", room, got, want)
			}
		}
	}
}

func FuzzSkipKey(f *testing.F) {
	f.Add("id", `"id":"a value of some length"`)
	f.Add("id", `"idx":"a value of some length"`)
	f.Add(`a"b`, ` "a\"b":"a value of some length"`)
	f.Add(alphabet, `"`+alphabet+`":1`)
	f.Fuzz(func(t *testing.T, key, text string) {
		known, s := NewKnownKey(key), scannerOf(text)
		if !utf8.ValidString(key) || !s.SkipKey(&known) {
			return
		}
		skipped := strings.TrimSuffix(text, string(s.Remaining()))
		var object map[string]int
		err := json.Unmarshal([]byte("{"+skipped+"1}"), &object)
		if err != nil || len(object) != 1 || object[key] != 1 {
			t.Fatalf("%q was taken for the key %q: %v", skipped, key, err)
		}
	})
}
