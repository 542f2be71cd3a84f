package model

import "cmp"

// Limits bound the work that one request can cause. Zero means not set.
type Limits struct {
	Body      int // bytes of a JSON or form body, after inflating
	Multipart int // bytes of a multipart or raw binary body
	Keys      int // keys of a query or form, parts of a multipart body
	Depth     int // levels of nesting
	Issues    int // issues in one answer
}

// DefaultLimits are well above what honest clients send, and keep the cost of
// one request to milliseconds and some tens of megabytes.
func DefaultLimits() Limits {
	return Limits{Body: 4 << 20, Multipart: 32 << 20, Keys: 10_000, Depth: 64, Issues: 100}
}

// MaxDepth is the highest depth limit, and the limit for what the app itself
// writes. Deeper than this, a value is taken to contain itself.
const MaxDepth = 1000

// Or fills the limits that are not set from outer.
func (l Limits) Or(outer Limits) Limits {
	return Limits{
		Body: cmp.Or(l.Body, outer.Body), Multipart: cmp.Or(l.Multipart, outer.Multipart),
		Keys: cmp.Or(l.Keys, outer.Keys), Depth: cmp.Or(l.Depth, outer.Depth), Issues: cmp.Or(l.Issues, outer.Issues),
	}
}
