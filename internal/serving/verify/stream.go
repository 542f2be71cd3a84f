package verify

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
)

// An item is one event or line of a stream.
type item struct {
	name string // of an event
	data []byte
}

// mostStreamFaults ends the check of a stream in which every item is wrong.
const mostStreamFaults = 10

func (c *checker) streamFaults(body []byte, mediaType string) (faults []string) {
	items, isWhole := lines(body)
	if mediaType == model.EventStream {
		items, isWhole = events(body)
	}
	var reader codec.SampleReader
	for i := 0; i < len(items) && len(faults) < mostStreamFaults; i++ {
		issues := reader.Issues(c.block.Body, items[i].data, model.Output)
		isLast := i == len(items)-1
		if issues != nil && isLast && items[i].name == "error" {
			return append(faults, c.errorEventFaults(items[i].data)...)
		}
		for _, issue := range issues {
			faults = append(faults, fmt.Sprintf("item %d: %s", i, issue.Error()))
		}
	}
	if !isWhole {
		faults = append(faults, "the stream ends in the middle of an event")
	}
	return faults
}

// errorEventFaults passes the event that ends a stream if its error is declared.
func (c *checker) errorEventFaults(data []byte) []string {
	var problem errors.Problem
	err := json.Unmarshal(data, &problem)
	if err == nil && len(problem.Issues) > 0 && c.action.MayFailWith(problem.Issues[0].Code, problem.Status) {
		return nil
	}
	return []string{"the stream has ended in an error event"}
}

func lines(body []byte) (items []item, isWhole bool) {
	for line := range bytes.Lines(body) {
		if len(bytes.TrimSpace(line)) > 0 {
			items = append(items, item{data: line})
		}
	}
	return items, true
}

// events reads server-sent events as the HTML standard does.
func events(body []byte) (items []item, isWhole bool) {
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	body = bytes.ReplaceAll(bytes.ReplaceAll(body, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	var next item
	for line := range bytes.Lines(body) {
		field, value, _ := bytes.Cut(bytes.TrimSuffix(line, []byte("\n")), []byte(":"))
		value = bytes.TrimPrefix(value, []byte(" "))
		switch {
		case string(line) == "\n":
			if next.data != nil {
				items = append(items, next)
			}
			next = item{}
		case string(field) == "event":
			next.name = string(value)
		case string(field) == "data":
			next.data = append(append(next.data, value...), '\n')
		}
	}
	return items, next.data == nil
}
