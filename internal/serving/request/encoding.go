package request

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"net/http"
	"reflect"
	"strings"

	"github.com/stipule-go/stipule/errors"
)

// A coding is what a Content-Encoding header says.
type coding uint8

const (
	plain coding = iota
	gzipped
	unknownCoding
)

func codingOf(header http.Header) coding {
	values := header["Content-Encoding"]
	if len(values) == 0 {
		return plain
	}
	switch strings.ToLower(strings.TrimSpace(strings.Join(values, ","))) {
	case "gzip", "x-gzip":
		return gzipped
	case "", "identity":
		return plain
	}
	return unknownCoding
}

const gzipMagic = "\x1f\x8b"

func startsAsGzip(data []byte) bool { return bytes.HasPrefix(data, []byte(gzipMagic)) }

// wasInflated reports whether an earlier middleware has inflated a whole body and
// left Content-Encoding as it was, as echo's Decompress does.
func wasInflated(r *http.Request, body io.Reader, data []byte) bool {
	if r.ContentLength >= 0 {
		return r.ContentLength != int64(len(data)) || readsFromInflater(body)
	}
	return isInflating(r, body, data)
}

// isInflating is wasInflated for a body of which only the start is known. The
// bytes alone can't tell, since an upload may itself be a gzip file.
func isInflating(r *http.Request, body io.Reader, start []byte) bool {
	lengthWasReset := r.ContentLength < 0 && len(r.Header["Content-Length"]) > 0
	return lengthWasReset || !startsAsGzip(start) || readsFromInflater(body)
}

func readsFromInflater(body io.Reader) bool {
	const deepestWrapper = 8
	return wrapsInflater(reflect.ValueOf(body), deepestWrapper)
}

// wrapsInflater reports whether a reader is a gzip reader, or reads from one.
// Readers have no way to unwrap each other, so it looks at their fields' types.
func wrapsInflater(reader reflect.Value, depth int) bool {
	if reader.Kind() == reflect.Interface {
		reader = reader.Elem()
	}
	if !reader.IsValid() || depth == 0 || !reader.Type().Implements(reflect.TypeFor[io.Reader]()) {
		return false
	}
	if reader.Type().Implements(reflect.TypeFor[interface{ Multistream(bool) }]()) {
		return true
	}
	wrapper := reflect.Indirect(reader)
	for i := 0; wrapper.Kind() == reflect.Struct && i < wrapper.NumField(); i++ {
		if wrapsInflater(wrapper.Field(i), depth-1) {
			return true
		}
	}
	return false
}

// gzipsBestRatio is how many bytes one byte of a gzip stream can stand for.
const gzipsBestRatio = 1032

func inflate(p *Parts, data []byte, content contentType, limit int) (sentBody, *errors.Problem) {
	var inflated []byte
	inflater, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		// The stream ends in its inflated size. That saves growing the buffer, and
		// is believed only as far as it is possible and allowed.
		size := min(int64(binary.LittleEndian.Uint32(data[len(data)-4:])), int64(limit), gzipsBestRatio*int64(len(data)))
		inflated, err = readUpTo(make([]byte, 0, size+1), inflater, limit, -1)
	}
	isArchive := content.mediaType == "application/gzip" || content.mediaType == "application/x-gzip"
	switch {
	case len(inflated) > limit:
		return sentBody{}, tooLarge(limit)
	case err != nil:
		p.Body.Fault = notGzip()
	case isArchive && !startsAsGzip(inflated):
		return sentBody{data: data}, nil // what was inflated is the archive itself
	}
	return sentBody{data: inflated}, nil
}
