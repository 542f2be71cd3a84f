package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/tools/probe"
)

var checkCommand = command{
	name: "check", operands: 1,
	help: `Usage: stipule check --url BASE [flags] DOCUMENT

Tests a live server, in any language. Valid requests must get the declared
output or a declared error, and requests that break a rule must be refused.
It sends only GET and HEAD unless --write is given, and follows no redirect.

Examples:
  stipule check --url http://127.0.0.1:8080 contract.json
  stipule check --url http://127.0.0.1:8080 --write \
    --header 'Authorization: Bearer secret' --known id=42 contract.json
`,
	declare: func(flags *flag.FlagSet) func(context.Context, console, []string) error {
		prober := &probe.Prober{Header: http.Header{}, Known: map[string]*jsontree.Value{}}
		base := flags.String("url", "", "the `BASE` URL of the server")
		write := flags.Bool("write", false, "also send requests that create, change and delete data")
		flags.Uint64Var(&prober.Seed, "seed", 1, "the seed `N` of the random values")
		flags.Func("header", "a `'NAME: VALUE'` to send with every request; may be repeated", func(text string) error {
			name, value, found := strings.Cut(text, ":")
			if !found || name == "" || strings.ContainsAny(name, " \t") || strings.ContainsAny(text, "\r\n") {
				return errors.New("write it as 'Name: value'")
			}
			prober.Header.Add(name, strings.TrimSpace(value))
			return nil
		})
		flags.Func("known", "a `FIELD=VALUE` to send, such as an existing id; may be repeated", func(text string) (err error) {
			name, value, found := strings.Cut(text, "=")
			if !found {
				return errors.New("write it as field=value")
			}
			if prober.Known[name], err = jsontree.Parse([]byte(value)); err != nil {
				prober.Known[name] = jsontree.String(value)
			}
			return nil
		})
		return func(ctx context.Context, c console, operands []string) (err error) {
			if prober.Base, err = baseURL(*base); err != nil {
				return err
			}
			if prober.API, err = c.loadModel(ctx, operands[0]); err != nil {
				return err
			}
			if err := prober.CheckKnown(); err != nil {
				return err
			}
			return c.check(ctx, prober, *write)
		}
	},
}

func baseURL(text string) (string, error) {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || strings.ContainsAny(text, "?#") {
		return "", errors.New("--url needs the server's address with its http:// or https://, such as http://127.0.0.1:8080")
	}
	return strings.TrimRight(text, "/"), nil
}

func (c console) check(ctx context.Context, prober *probe.Prober, write bool) error {
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	prober.Send = sender(giveUp)
	var (
		results []probe.Result
		skipped []string
		outcome error
	)
	actions := prober.Actions()
	for i, action := range actions {
		fmt.Fprintf(c.err, "[%d/%d] %s ", i+1, len(actions), action.Route)
		if !write && action.Method != http.MethodGet && action.Method != http.MethodHead {
			fmt.Fprintln(c.err, "skipped")
			skipped = append(skipped, action.Route.String())
			continue
		}
		result := prober.Action(ctx, action)
		if ctx.Err() != nil {
			fmt.Fprintln(c.err)
			return context.Cause(ctx)
		}
		fmt.Fprintf(c.err, "%s, %s\n", names.Count(result.Valid+result.Broken, "request"), names.Count(len(result.Failures), "failure"))
		for _, failure := range result.Failures {
			fmt.Fprintf(c.out, "FAIL %s (%s): %s\n", action.Route, action.ID(), failure)
			outcome = errFindings
		}
		results = append(results, result)
	}
	fmt.Fprintln(c.out, probe.Summary(results))
	if len(skipped) > 0 {
		fmt.Fprintf(c.out, "These were skipped, because --write was not given:\n  %s\n", strings.Join(skipped, "\n  "))
	}
	return outcome
}

// sender talks to the request's URL alone: through no proxy, and after no
// redirect. It calls giveUp if the server has never been reached.
func sender(giveUp func(error)) func(*http.Request) (verify.Answer, error) {
	client := &http.Client{
		Timeout: patience, Transport: &http.Transport{},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	reached := false
	return func(r *http.Request) (verify.Answer, error) {
		response, err := client.Do(r)
		if failed, isNetwork := errors.AsType[*net.OpError](err); isNetwork && failed.Op == "dial" && !reached {
			giveUp(fmt.Errorf("the server can't be reached: %w", failed))
		}
		if reached = true; err != nil {
			return verify.Answer{}, err
		}
		defer response.Body.Close()
		body, err := readAll(response.Body)
		return verify.Answer{Status: response.StatusCode, Header: response.Header, Body: body}, err
	}
}
