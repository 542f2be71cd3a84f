package main

import (
	"io"
	"net/url"
	"strings"

	"github.com/stipule-go/stipule/internal/tools/printable"
)

// A messageWriter is standard error. Messages quote arguments, documents and
// servers, so it hides the passwords of URLs and escapes control characters.
type messageWriter struct {
	out       io.Writer
	passwords *strings.Replacer
}

func newMessageWriter(out io.Writer, args []string) messageWriter {
	var replacements []string
	for _, arg := range args {
		if password := passwordIn(arg); password != "" {
			replacements = append(replacements, ":"+password+"@", ":***@")
		}
	}
	return messageWriter{out, strings.NewReplacer(replacements...)}
}

func (w messageWriter) Write(message []byte) (int, error) {
	lines := strings.Split(w.passwords.Replace(string(message)), "\n")
	for i, line := range lines {
		lines[i] = printable.Line(strings.ReplaceAll(line, "\t", "    "))
	}
	_, err := io.WriteString(w.out, strings.Join(lines, "\n"))
	return len(message), err
}

// passwordIn returns the password of a URL within an argument, as it is spelled there.
func passwordIn(arg string) string {
	_, address, isURL := strings.Cut(arg, "://")
	end := strings.LastIndex(address, "@")
	if !isURL || end < 0 {
		return ""
	}
	_, password, _ := strings.Cut(address[:end], ":")
	return password
}

// isBrokenURL is true of a URL with a password that net/url would refuse, quoting a part of it.
func isBrokenURL(arg string) bool {
	_, err := url.Parse(arg)
	return err != nil && passwordIn(arg) != ""
}
