package model

import (
	"cmp"
	"strings"
)

// The media types that Stipule reads and writes.
const (
	JSON        = "application/json"
	Form        = "application/x-www-form-urlencoded"
	Multipart   = "multipart/form-data"
	Problem     = "application/problem+json"
	EventStream = "text/event-stream"
	NDJSON      = "application/x-ndjson"
	AnyMedia    = "*/*"
	Bytes       = "application/octet-stream"
)

// IsJSON reports whether a media type, in lower case and without parameters,
// is JSON.
func IsJSON(mediaType string) bool {
	return mediaType == JSON || strings.HasSuffix(mediaType, "+json")
}

// Concrete returns a media type that can be sent for a listed one, which may be
// a range such as image/*.
func Concrete(listed string) string {
	family, isRange := strings.CutSuffix(listed, "/*")
	switch {
	case !isRange:
		return listed
	case listed == AnyMedia:
		return Bytes
	}
	return family + "/" + cmp.Or(map[string]string{"image": "png", "text": "plain"}[family], "octet-stream")
}

// Covers reports whether a list of media types and ranges includes a media type,
// which is given in lower case and without parameters. JSON includes any +json.
func Covers(list []string, mediaType string) bool {
	for _, listed := range list {
		if listed == mediaType || listed == AnyMedia || listed == JSON && IsJSON(mediaType) {
			return true
		}
		family, isRange := strings.CutSuffix(listed, "*")
		if isRange && strings.HasPrefix(mediaType, family) {
			return true
		}
	}
	return false
}
