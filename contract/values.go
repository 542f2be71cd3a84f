package contract

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A LocalDate is a day without a time or zone.
type LocalDate struct {
	Year  int
	Month time.Month
	Day   int
}

// DateOf returns the day of t in t's own zone.
func DateOf(t time.Time) LocalDate {
	year, month, day := t.Date()
	return LocalDate{year, month, day}
}

// In returns the start of the day in a zone.
func (d LocalDate) In(zone *time.Location) time.Time {
	return time.Date(d.Year, d.Month, d.Day, 0, 0, 0, 0, zone)
}

// String returns YYYY-MM-DD.
func (d LocalDate) String() string { return fmt.Sprintf("%04d-%02d-%02d", d.Year, d.Month, d.Day) }

// MarshalText returns YYYY-MM-DD.
func (d LocalDate) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads YYYY-MM-DD, which must be a real day.
func (d *LocalDate) UnmarshalText(text []byte) error {
	year, month, day, ok := scalar.ParseDate(text)
	if !ok {
		return fmt.Errorf("%q is no real day in the form YYYY-MM-DD", text)
	}
	*d = LocalDate{year, month, day}
	return nil
}

// A LocalTime is a time of day without a date or zone.
type LocalTime struct{ Hour, Minute, Second, Nanosecond int }

// String returns HH:MM:SS, with a fraction if that is not zero.
func (t LocalTime) String() string {
	text := fmt.Sprintf("%02d:%02d:%02d", t.Hour, t.Minute, t.Second)
	if t.Nanosecond != 0 {
		text += strings.TrimRight(fmt.Sprintf(".%09d", t.Nanosecond), "0")
	}
	return text
}

// MarshalText returns the same as String.
func (t LocalTime) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads HH:MM, HH:MM:SS or HH:MM:SS.fff.
func (t *LocalTime) UnmarshalText(text []byte) error {
	clock, ok := scalar.ParseClock(text)
	if !ok {
		return fmt.Errorf("%q is no time of day in the form HH:MM or HH:MM:SS", text)
	}
	*t = LocalTime(clock)
	return nil
}

// A File is a binary value with what the client said about it. Name and
// MediaType are empty if it said nothing, and are not to be trusted.
type File struct {
	Name      string // without any folder
	MediaType string // the Content-Type, with its parameters
	Data      []byte
}

// A Content is a binary value that is read as it goes by, so it may be of any
// size. It holds a raw payload or a file of a multipart form in an input, where
// it is valid until the handler returns, and the payload of an answer.
type Content struct {
	// Reader gives the bytes. In an answer it is closed afterwards if it can be,
	// and ranges are served if it is an io.Seeker.
	Reader    io.Reader
	Name      string // as for a File; an answer with a name is a download
	MediaType string
	// Size is the number of bytes. An input has -1 if that is not known yet. An
	// answer may leave it zero.
	Size int64
	// ETag and Modified let an answer serve conditional requests. The ETag may
	// be given with or without its quotes.
	ETag     string
	Modified time.Time
}

// An Event is an item of a stream of server-sent events, with what else the
// event has. ID and Name may be empty, and can't have line breaks.
type Event[T any] struct {
	ID   string // what a client that reconnects sends as Last-Event-ID
	Name string
	Data T
}
