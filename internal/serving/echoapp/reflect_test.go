package echoapp

import (
	"testing"
)

func TestGroupOf(t *testing.T) {
	type group struct {
		echo         *int
		host, prefix string
	}
	type withoutHost struct {
		echo   *int
		prefix string
	}
	app := new(int)
	for _, tc := range []struct {
		router any
		want   Group[int]
	}{
		{&group{app, "a.example", "/v1"}, Group[int]{app, "a.example", "/v1"}},
		{struct{ *group }{&group{app, "", "/v1"}}, Group[int]{app, "", "/v1"}},
		{&withoutHost{app, "/v1"}, Group[int]{app, "", "/v1"}},
		{&struct{ echo *string }{new("")}, Group[int]{}},
		{&struct{}{}, Group[int]{}},
		{app, Group[int]{}},
		{nil, Group[int]{}},
	} {
		if got := GroupOf[int](tc.router); got != tc.want {
			t.Errorf("%T: got %+v, want %+v", tc.router, got, tc.want)
		}
	}
}
