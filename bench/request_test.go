package bench

import (
	"slices"
	"strings"
	"testing"
)

var requests = race{
	[]workload{small, large, invalid, query},
	[]contestant{stipuleOrders, ogen, humaOrders, bindOrders, kinOrders},
}

func BenchmarkRequest(b *testing.B) { requests.benchmark(b) }
func TestRequest(t *testing.T)      { requests.test(t) }

// TestRules breaks one rule at a time, since the rules are stated in three
// notations and a contestant that lacked one would be faster for it.
func TestRules(t *testing.T) {
	long := func(n int) string { return strings.Repeat("x", n) }
	race{[]workload{
		broken(small, "status", `"placed"`, `"lost"`),
		broken(small, "note", "Leave at the side door", long(501)),
		broken(small, "street", "12 Mill Lane", ""),
		broken(small, "street", "12 Mill Lane", long(201)),
		broken(small, "city", "Malmö", ""),
		broken(small, "city", "Malmö", long(101)),
		broken(small, "zip", "211 20", long(13)),
		broken(small, "lines", linesOf(small), ""),
		broken(small, "sku", "SKU-42445", long(2)),
		broken(small, "sku", "SKU-42445", long(33)),
		broken(small, "title", "linen chair oak", ""),
		broken(small, "title", "linen chair oak", long(201)),
		broken(small, "quantity", `"quantity":17`, `"quantity":0`),
		broken(small, "quantity", `"quantity":17`, `"quantity":1001`),
		broken(small, "price", "352.19", "0.009"),
		broken(small, "placed_at", `"placed_at":"2026-03-14T09:26:53Z",`, ""),
		broken(small, "customer_id", `"customer_id":"3f2b8c1e-7d4a-4e6b-9a15-0c8d2e5f7a91",`, ""),
		broken(query, "page", "page=3", "page=0"),
		broken(query, "per_page", "per_page=50", "per_page=101"),
		broken(query, "status", "placed", "lost"),
	}, requests.contestants}.test(t)
}

// TestUnknownKey leaves out bind: echo's Bind drops such a key.
func TestUnknownKey(t *testing.T) {
	strict := slices.DeleteFunc(slices.Clone(requests.contestants), func(c contestant) bool { return c.name == bindOrders.name })
	race{[]workload{broken(small, "colour", `"sku"`, `"colour":"red","sku"`)}, strict}.test(t)
}

// broken returns a workload with one change, which breaks a rule of the field.
func broken(w workload, field, from, to string) workload {
	w.name += "_" + field
	w.target = strings.Replace(w.target, from, to, 1)
	w.body = strings.Replace(w.body, from, to, 1)
	return w.refusedFor(field)
}
