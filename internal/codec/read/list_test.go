package read_test

import (
	"testing"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func TestLists(t *testing.T) {
	codectest.Of[[][]int](t, c.Array(c.Array(c.Integer()))).
		Carries(`[]`, [][]int{}).Carries(`[[1,2,3,4,5],[],[6]]`, [][]int{{1, 2, 3, 4, 5}, {}, {6}}).
		Refuses(`[[1],[2,"x",null],3]`, "type_invalid /1/1, value_null /1/2, type_invalid /2").Refuses(`{}`, "type_invalid")
	codectest.Of[[]int](t, c.Array(c.Integer()).Nullable()).Carries(`null`, nil).Carries(`[]`, []int{})
}

// A run takes the items that surely meet their rules, and leaves each other one to the list.
func TestRunsOfNumbers(t *testing.T) {
	codectest.Of[[]int8](t, c.Array(c.Integer().Min(-9).Max(9)).Max(12)).
		Reads(`[1,-9,9,2.0,3, 4 ,5e0,6,7,8,0,-1]`, []int8{1, -9, 9, 2, 3, 4, 5, 6, 7, 8, 0, -1}).
		Refuses(`[1,2,10,3,-10,null,"4",5.5]`, "number_too_large /2, number_too_small /4, value_null /5, type_invalid /6, type_invalid /7").
		Refuses(`[1,2,3,4,5,6,7,8,9,0,1,2,3]`, "array_too_large").Refuses(`[1,2,]`, "input_malformed").Refuses(`[1,02]`, "input_malformed")
	codectest.Of[[]float64](t, c.Array(c.Number().ExclusiveMin(0).Max(9))).
		Reads(`[1,0.5,9,2e0,0.12345678901234567890123, 3]`, []float64{1, 0.5, 9, 2, 0.12345678901234567890123, 3}).
		Refuses(`[1,2,0,9.000000000000000001,true]`, "number_too_small /2, number_too_large /3, type_invalid /4").Refuses(`[1,2.]`, "input_malformed")
	codectest.Of[[]any](t, c.Array(c.Integer())).Reads(`[1,2,3]`, []any{int64(1), int64(2), int64(3)})
	codectest.Of[[]int](t, c.Array(c.Integer()).Unique()).Refuses(`[1,2,1]`, "value_invalid")
}

func TestPointersToScalarsAreApart(t *testing.T) {
	codectest.Of[[]*string](t, c.Array(c.String().Nullable())).Carries(`["a",null,"","b"]`, []*string{new("a"), nil, new(""), new("b")})
	type either struct {
		Day  *c.LocalDate
		Word *string
	}
	codectest.Of[[]either](t, c.Array(c.Union(c.Date(), c.String()))).
		Carries(`["a","2024-02-29"]`, []either{{Word: new("a")}, {Day: &c.LocalDate{Year: 2024, Month: 2, Day: 29}}})
}

func TestGoArrays(t *testing.T) {
	codectest.Of[[2]string](t, c.Array(c.String()).Max(2)).
		Carries(`["a","b"]`, [2]string{"a", "b"}).Reads(`["a"]`, [2]string{"a"}).ReadsText("v=a&v=b", [2]string{"a", "b"}).
		Refuses(`["a","b","c"]`, "array_too_large")
	codectest.Of[[0]int](t, c.Array(c.Integer()).Max(0)).Carries(`[]`, [0]int{})
}

func TestArraysInText(t *testing.T) {
	integers := codectest.Of[[]int](t, c.Array(c.Integer()))
	for query, want := range map[string][]int{
		"v=1": {1}, "v=1&v=2": {1, 2}, "v[]=1&v[]=2": {1, 2}, "v=1&v=&v=2": {1, 2}, "v[]=": {},
		"v[10]=3&v[9]=2&v[001]=1": {1, 2, 3}, "v[0]=&v[99999999999999999999]=1": {1},
	} {
		integers.ReadsText(query, want)
	}
	for query, want := range map[string]string{
		"v=": "field_missing /v", "v=1,2": "type_invalid /v/0", "v=[1]": "type_invalid /v/0", "v[3]=1&v[7]=x": "type_invalid /v/1",
		"v[a]=1": "type_invalid /v", "v=1&v[0]=1": "type_invalid /v", "v[0]=1&v[0]=2": "field_duplicate /v/0",
	} {
		integers.RefusesText(query, want)
	}
	codectest.Of[[]string](t, c.Array(c.String())).
		ReadsText("v=a,b&v=&v=+", []string{"a,b", "", " "}).ReadsText("v[]=", []string{}).ReadsText("v=+", []string{" "}).ReadsText("v=[1]", []string{"[1]"})
	codectest.Of[[]*int](t, c.Array(c.Integer().Nullable())).ReadsText("v=1&v=null", []*int{new(1), nil})
}

func TestContainersAsItemsInText(t *testing.T) {
	type line struct{ SKU string }
	want := []line{{"a"}, {"b"}}
	codectest.Of[[]line](t, c.Array(c.Object(c.Field("sku", c.String())))).
		ReadsText("v[1][sku]=b&v[0][sku]=a", want).ReadsText(`v={"sku":"a"}&v={"sku":"b"}`, want).ReadsText(`v=[{"sku":"a"},{"sku":"b"}]`, want)
	codectest.Of[[][]int](t, c.Array(c.Array(c.Integer()))).
		ReadsText("v[0]=1&v[0]=2&v[1][0]=3", [][]int{{1, 2}, {3}}).ReadsText("v=[1]&v=[2]", [][]int{{1}, {2}}).
		RefusesText("v=1&v=2", "type_invalid /v/0, type_invalid /v/1")
}

func TestSeparators(t *testing.T) {
	texts := c.Array(c.String())
	codectest.Of[[]string](t, texts.Comma()).
		ReadsText("v=a,b|c&v=d", []string{"a", "b|c", "d"}).ReadsText("v[0]=a,b&v[1]=c", []string{"a", "b", "c"}).Reads(`["a,b"]`, []string{"a,b"})
	codectest.Of[[]string](t, texts.SeparatedBy("|")).ReadsText("v=a,b|c||d", []string{"a,b", "c", "", "d"})
	codectest.Of[[]string](t, texts.SeparatedBy(" ")).ReadsText("v=a,b+c%20d", []string{"a,b", "c", "d"})
	codectest.Of[[]int](t, c.Array(c.Integer()).Comma()).ReadsText("v=1,+2,,3,", []int{1, 2, 3}).RefusesText("v=1,,x", "type_invalid /v/1")

	header := codectest.Form(t, `v=a , "b,c"&v=d`)
	header.Children[0].Commas = true
	if got, _ := codectest.Of[[]string](t, texts).ReadNode(header); len(got) != 3 || got[0] != "a" || got[1] != `"b,c"` {
		t.Errorf("a header gives %q", got)
	}
}
