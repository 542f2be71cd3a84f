package probe

import (
	"bytes"
	"context"
	"encoding/base64"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/tools/printable"
)

// A Request is an HTTP request that can be sent any number of times.
type Request struct {
	Method, Target string
	Header         http.Header
	Body           []byte

	params []string // the path's values
	// declared has the headers that the contract has rules for. A client must not
	// fill one in by itself, as it does with User-Agent.
	declared []string
	isStream bool // the answer may never end
}

func (r *Request) clone() *Request {
	copied := *r
	copied.Header = r.Header.Clone()
	return &copied
}

// with returns a copy of the request that has a header.
func (r *Request) with(header, value string) *Request {
	copied := r.clone()
	copied.Header.Set(header, value)
	return copied
}

func (r *Request) hasPathOf(other *Request) bool { return slices.Equal(r.params, other.params) }

// setQueryKey gives a key one value, which is escaped already, or none for "".
func (r *Request) setQueryKey(key, escapedValue string) {
	path, query, _ := strings.Cut(r.Target, "?")
	start := url.QueryEscape(key) + "="
	pairs := slices.DeleteFunc(strings.Split(query, "&"), func(pair string) bool { return pair == "" || strings.HasPrefix(pair, start) })
	if escapedValue != "" {
		pairs = append(pairs, start+escapedValue)
	}
	r.Target = strings.TrimSuffix(path+"?"+strings.Join(pairs, "&"), "?")
}

func (r *Request) leavesOut(header string) bool {
	return slices.Contains(r.declared, header) && r.Header[header] == nil
}

// HTTP returns the request for a server at a base URL.
func (r *Request) HTTP(ctx context.Context, base string) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, r.Method, base+r.Target, bytes.NewReader(r.Body))
	if err != nil {
		return nil, err
	}
	request.Header = r.Header.Clone()
	if host := r.Header.Get("Host"); host != "" {
		request.Host = host
	}
	if r.leavesOut("User-Agent") {
		request.Header["User-Agent"] = nil // keeps net/http from sending its own
	}
	if slices.Contains(r.declared, "Content-Length") {
		request.Header.Set("Content-Length", strconv.Itoa(len(r.Body))) // as net/http will send it
	}
	return request, nil
}

// longestArgument is below what Linux lets one argument of a program be.
const longestArgument = 100_000

// Curl returns a command that sends the request from a POSIX shell.
func (r *Request) Curl(base string) string {
	words := []string{"curl", "-i", "-X", r.Method}
	if r.Method == http.MethodHead {
		words = []string{"curl", "-I"}
	}
	if r.isStream {
		words = append(words, "-N", "--max-time", "5")
	}
	if strings.ContainsAny(base+r.Target, "[]{}") {
		words = append(words, "--globoff")
	}
	words = append(words, quoted(base+r.Target))
	for _, line := range r.curlHeaders() {
		words = append(words, "-H", quoted(line))
	}
	command := strings.Join(words, " ")
	switch {
	case len(r.Body) == 0 && r.Header["Content-Type"] == nil:
		return command
	case len(r.Body) <= longestArgument && printable.Is(string(r.Body)):
		return command + " --data-raw " + quoted(string(r.Body))
	}
	return "echo " + base64.StdEncoding.EncodeToString(r.Body) + " | base64 -d | " + command + " --data-binary @-"
}

// curlHeaders spells the headers for curl, to which "Name;" is an empty header,
// and "Name:" none, not even its own.
func (r *Request) curlHeaders() []string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(r.Header)) {
		for _, value := range r.Header[name] {
			if value == "" {
				lines = append(lines, name+";")
			} else {
				lines = append(lines, name+": "+printable.Line(value))
			}
		}
	}
	for _, name := range []string{"Accept", "User-Agent"} {
		if r.leavesOut(name) {
			lines = append(lines, name+":")
		}
	}
	return lines
}

func quoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
