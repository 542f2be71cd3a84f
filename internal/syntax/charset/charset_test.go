package charset

import (
	"testing"
)

func TestDecode(t *testing.T) {
	for _, tc := range []struct{ charset, sent, want string }{
		{"", "é", "é"},
		{"UTF-8", "\xe9", "\xe9"},
		{"utf8", "é\uFFFD", "é\uFFFD"},
		{"US-ASCII", "é", "é"},
		{"ISO-8859-1", "\xe9\x80", "é€"},
		{"windows-1251", "\xff", "я"},
		{"shift_jis", "\x82\xa0", "あ"},
		{"shift_jis", "a\x82", "a" + invalid},
		{"", "\xef\xbb\xbfa", "a"},
		{"latin1", "\xef\xbb\xbfé", "é"},
		{"", "\xff\xfea\x00\xe9\x00", "aé"},
		{"utf-16le", "\xfe\xff\x00a", "a"},
		{"utf-16", "a\x00", "a"},
		{"utf-16be", "\x00a\xff\xfd", "a\uFFFD"},
		{"utf-16be", "\xd8\x3d\xde\x00", "😀"},
		{"utf-16be", "\xd8\x3d\xde\x00\x00a", "😀a"},
		{"utf-16be", "\x00a\x00", "a" + invalid},
		{"utf-16be", "\x00a\xd8\x3d", "a" + invalid},
		{"utf-16be", "\xd8\x3d\xde", invalid},
		{"utf-16be", "\xd8\x3d\x00a", invalid},
		{"utf-16be", "\xde\x00\xd8\x3d", invalid},
	} {
		in, known := Lookup(tc.charset)
		if got := in.Decode([]byte(tc.sent)); !known || string(got) != tc.want {
			t.Errorf("%q in %q: got %q and %t, want %q", tc.sent, tc.charset, got, known, tc.want)
		}
	}
}

func TestUnknownCharsets(t *testing.T) {
	for _, name := range []string{"utf-7", "utf-32", "iso-2022-kr", "klingon"} {
		if _, known := Lookup(name); known {
			t.Errorf("%s is known", name)
		}
	}
}

func TestIsUTF16(t *testing.T) {
	for name, want := range map[string]bool{"": false, "latin1": false, "utf-16le": true, "UTF-16BE": true} {
		if in, _ := Lookup(name); in.IsUTF16() != want {
			t.Errorf("%q: want %t", name, want)
		}
	}
}

func TestATextMayBeEmptyOrOnlyAMark(t *testing.T) {
	for _, sent := range []string{"", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		if got := (Charset{}).Decode([]byte(sent)); len(got) != 0 {
			t.Errorf("%q: got %q", sent, got)
		}
	}
}
