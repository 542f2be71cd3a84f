package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/tools/printable"
	"github.com/stipule-go/stipule/internal/tools/probe"
)

var checkCommand = command{
	name: "check", operands: 1,
	help: `Usage: stipule check --url BASE [flags] DOCUMENT

Tests a live server, in any language. Valid requests must get a declared
answer or error, and requests that break a rule must be refused. Given
credentials, each secured action must also refuse a request without them.
It sends only GET and HEAD unless --write is given, talks to no server but that
of --url, and follows no redirect.

Examples:
  stipule check --url http://127.0.0.1:8080 contract.json
  stipule check --url http://127.0.0.1:8080 --write \
    --header 'Authorization: Bearer secret' --known id=42 contract.json
`,
	declare: func(flags *flag.FlagSet) func(context.Context, console, []string) error {
		prober := &probe.Prober{Header: http.Header{}, Known: map[string]*jsontree.Value{}, Transport: directTransport(), LongestWait: longestWait}
		base := flags.String("url", "", "the `BASE` URL of the server, with any base path")
		write := flags.Bool("write", false, "also send requests that create, change and delete data")
		flags.Uint64Var(&prober.Seed, "seed", 1, "the seed `N` of the random values")
		flags.DurationVar(&prober.Patience, "timeout", patience, "how long one answer may take, as a `DURATION` such as 5s")
		flags.Func("header", "a `'NAME: VALUE'` to send with every request; may be repeated", func(text string) error {
			return addHeader(prober.Header, text)
		})
		flags.Func("known", "a `FIELD=VALUE` to send, such as an existing id; may be repeated", func(text string) error {
			return addKnown(prober.Known, text)
		})
		return func(ctx context.Context, c console, operands []string) error {
			if prober.Patience <= 0 {
				return errors.New("--timeout must be above zero")
			}
			if err := aim(prober, *base); err != nil {
				return err
			}
			api, err := c.loadModel(ctx, operands[0])
			if err != nil {
				return err
			}
			prober.API = api
			if err := prober.CheckKnown(); err != nil {
				return err
			}
			return c.check(ctx, prober, *write)
		}
	},
}

// longestWait outlasts a rate limit that is counted by the minute.
const longestWait = 75 * time.Second

// directTransport talks to a request's URL alone, through no proxy. Each request
// has its own connection, since net/http would in silence repeat one that killed
// the server on a kept connection, and report only that the second found nobody.
func directTransport() http.RoundTripper {
	return &http.Transport{DisableKeepAlives: true, DisableCompression: true}
}

var headerLine = regexp.MustCompile("^([!#$%&'*+.^_`|~0-9A-Za-z-]+):([^\\x00-\\x08\\x0a-\\x1f\\x7f]*)$")

func addHeader(header http.Header, line string) error {
	parts := headerLine.FindStringSubmatch(line)
	if parts == nil {
		return errors.New("write it as 'Name: value'")
	}
	header.Add(parts[1], strings.TrimSpace(parts[2]))
	return nil
}

func addKnown(known map[string]*jsontree.Value, text string) error {
	name, spelling, found := strings.Cut(text, "=")
	if !found {
		return errors.New("write it as field=value")
	}
	value, err := jsontree.Parse([]byte(spelling))
	if err != nil {
		value = jsontree.String(spelling)
	}
	known[name] = value
	return nil
}

// aim gives a prober its server. A user and password in the URL become a header,
// so that they are a credential like any other, and are never shown.
func aim(prober *probe.Prober, address string) error {
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || strings.ContainsAny(address, "?#") {
		return errors.New("--url needs the server's address with its http:// or https://, such as http://127.0.0.1:8080")
	}
	if u.User != nil && prober.Header.Get("Authorization") == "" {
		password, _ := u.User.Password()
		(&http.Request{Header: prober.Header}).SetBasicAuth(u.User.Username(), password)
	}
	u.User = nil
	prober.Base = strings.TrimRight(u.String(), "/")
	return nil
}

func (c console) check(ctx context.Context, prober *probe.Prober, write bool) error {
	var (
		results []probe.Result
		skipped []string
		stop    error
	)
	actions := prober.Actions()
	for i := 0; i < len(actions) && stop == nil; i++ {
		route := printable.Line(actions[i].Route.String())
		fmt.Fprintf(c.err, "[%d/%d] %s ", i+1, len(actions), route)
		if !write && actions[i].Method != http.MethodGet && actions[i].Method != http.MethodHead {
			fmt.Fprintln(c.err, "skipped")
			skipped = append(skipped, route)
			continue
		}
		result := prober.Action(ctx, actions[i])
		c.printResult(result)
		results, stop = append(results, result), result.Stop
		if ctx.Err() != nil {
			return errInterrupted
		}
		if errors.Is(stop, probe.ErrNeverAnswered) {
			return stop
		}
	}
	c.printSummary(prober, results, skipped)
	if stop != nil {
		fmt.Fprintf(c.out, "Stopped early, with %s not tested: %v\n", names.Count(len(actions)-len(results)-len(skipped), "action"), stop)
	}
	if slices.ContainsFunc(results, func(result probe.Result) bool { return len(result.Failures) > 0 }) {
		return errFindings
	}
	return stop
}

func (c console) printResult(result probe.Result) {
	fmt.Fprintf(c.err, "%s, %s\n", names.Count(result.Valid+result.Broken, "request"), names.Count(len(result.Failures), "failure"))
	heading := printable.Line(fmt.Sprintf("FAIL %s (%s)", result.Action.Route, result.Action.ID()))
	for _, failure := range result.Failures {
		fmt.Fprintf(c.out, "%s: %s\n", heading, failure)
	}
}

func (c console) printSummary(prober *probe.Prober, results []probe.Result, skipped []string) {
	fmt.Fprintln(c.out, probe.Summary(results))
	hasSucceeded := slices.ContainsFunc(results, func(result probe.Result) bool { return result.Succeeded })
	wasNotFound := slices.ContainsFunc(results, func(result probe.Result) bool { return slices.Contains(result.Statuses, http.StatusNotFound) })
	if basePath := prober.UnusedBasePath(); basePath != "" && !hasSucceeded && wasNotFound {
		fmt.Fprintf(c.out, "The document's server has the base path %s, which --url may need at its end.\n", printable.Line(basePath))
	}
	if len(skipped) > 0 {
		fmt.Fprintf(c.out, "These were skipped, because --write was not given:\n  %s\n", strings.Join(skipped, "\n  "))
	}
}
