package probe

import (
	"context"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// mask stands for a value that the user gave, since most are secrets.
const mask = "…"

func revealed(secret string) string { return secret }

func masked(string) string { return mask }

// curl returns the command that sends a case.
func (t *trial) curl(c testCase) string { return t.complete(c, masked).Curl(t.Base) }

// complete returns a case's request with the user's headers and query keys, whose
// values go through show, or for an anonymous case without any credential.
func (t *trial) complete(c testCase, show func(secret string) string) *Request {
	r, given := c.request.clone(), t.Header
	if c.anonymous {
		r.Header, given = withoutCredentials(r.Header, t.API.Schemes), withoutCredentials(given, t.API.Schemes)
	}
	for name, values := range given {
		if name == "Cookie" {
			cookies := append([]string{show(strings.Join(values, "; "))}, r.Header[name]...)
			r.Header.Set(name, strings.Join(cookies, "; "))
			continue
		}
		r.Header[name] = nil
		for _, value := range values {
			r.Header.Add(name, show(value))
		}
	}
	for _, scheme := range t.action.Schemes() {
		key := t.Known[scheme.Key]
		switch {
		case scheme.In != model.Query:
		case c.anonymous:
			r.setQueryKey(scheme.Key, "")
		case key != nil:
			r.setQueryKey(scheme.Key, show(url.QueryEscape(key.Text)))
		}
	}
	return r
}

// withoutCredentials returns a copy of header without what any scheme would read.
func withoutCredentials(header http.Header, schemes []model.Scheme) http.Header {
	kept := http.Header{}
	maps.Copy(kept, header)
	kept.Del("Authorization")
	for _, scheme := range schemes {
		switch scheme.In {
		case model.Header:
			kept.Del(scheme.Key)
		case model.Cookie:
			others := slices.DeleteFunc(cookiesIn(kept), isCookie(scheme.Key))
			kept.Del("Cookie")
			if len(others) > 0 {
				kept.Set("Cookie", strings.Join(others, "; "))
			}
		}
	}
	return kept
}

// cookiesIn returns each cookie of a request as name=value.
func cookiesIn(header http.Header) []string {
	var cookies []string
	for cookie := range strings.SplitSeq(strings.Join(header["Cookie"], ";"), ";") {
		if strings.TrimSpace(cookie) != "" {
			cookies = append(cookies, strings.TrimSpace(cookie))
		}
	}
	return cookies
}

func isCookie(name string) func(cookie string) bool {
	return func(cookie string) bool { return strings.HasPrefix(cookie, name+"=") }
}

// hasCredential reports whether the user gave something for a scheme.
func (p *Prober) hasCredential(scheme model.Scheme) bool {
	switch scheme.In {
	case model.Header:
		return p.Header.Get(scheme.Key) != ""
	case model.Cookie:
		return slices.ContainsFunc(cookiesIn(p.Header), isCookie(scheme.Key))
	case model.Query:
		return p.Known[scheme.Key] != nil
	}
	return p.Header.Get("Authorization") != ""
}

// tryWithoutCredentials sends a secured action one valid request without them,
// if the user gave any. It comes first, while what the action deletes is there.
func (t *trial) tryWithoutCredentials(ctx context.Context, choice ids) {
	if !t.action.NeedsCredential() || !slices.ContainsFunc(t.action.Schemes(), t.hasCredential) {
		return
	}
	known := t.plainCase(choice)
	anonymous := testCase{name: "no credentials", request: known.request, anonymous: true, valid: true}
	status := t.try(ctx, anonymous)
	isTurnedAway := slices.Contains([]int{0, http.StatusUnauthorized, http.StatusForbidden, http.StatusTooManyRequests}, status)
	// Other servers may hide what is there behind a 404, or have any order of checks.
	if isTurnedAway || len(t.result.Failures) > 0 || t.API.OnlyDeclaredErrors {
		return
	}
	statusWithThem := t.try(ctx, known)
	if statusWithThem == status {
		t.report(anonymous, faultOf("a request without credentials was let in: it got %d, just as with them", status))
	}
}

// shortestSecret keeps a value such as "1" or "en" from being masked wherever it stands.
const shortestSecret = 6

// withoutSecrets masks what the user gave, in case the server has repeated it.
func (p *Prober) withoutSecrets(text string) string {
	var secrets []string
	for name, values := range p.Header {
		if !strings.HasPrefix(name, "Accept") && name != "Content-Type" { // faults name media types
			secrets = append(secrets, values...)
		}
	}
	_, token, _ := strings.Cut(p.Header.Get("Authorization"), " ")
	_, password, _ := (&http.Request{Header: p.Header}).BasicAuth()
	secrets = append(secrets, token, password)
	for _, cookie := range cookiesIn(p.Header) {
		_, value, _ := strings.Cut(cookie, "=")
		secrets = append(secrets, value)
	}
	for _, scheme := range p.API.Schemes {
		if scheme.In == model.Query && p.hasCredential(scheme) {
			secrets = append(secrets, p.Known[scheme.Key].Text)
		}
	}
	for _, secret := range secrets {
		if len(secret) >= shortestSecret {
			text = strings.ReplaceAll(text, secret, mask)
		}
	}
	return text
}
