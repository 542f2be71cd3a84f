package main

import (
	"net/http"
	"testing"
)

func TestPetsAsATable(t *testing.T) {
	client := newClient(t, "")
	id := addPet(client, `{"name":"=1+1","price":1.50,"tags":["@a","b"],"birth_date":"2020-02-29","notes":"-say \"hi\"\nand go"}`)
	table := getWith(client, "/pets?filter[tag]=b", "Accept", "text/csv").WantStatus(http.StatusOK)
	want := "id,name,price,status,tags,birth_date,notes\n" + id + `,'=1+1,1.50,available,"'@a, b",2020-02-29,"'-say ""hi""` + "\nand go\"\n"
	if string(table.Body) != want || table.Header.Get("Vary") != "Accept" {
		t.Errorf("got %v\n%s", table.Header, table.Body)
	}
	wantBody(t, getWith(client, "/pets", "Accept", "text/html,application/xhtml+xml,*/*;q=0.8"), `{"pets":[`)
}

func TestNoCellIsAFormula(t *testing.T) {
	for cell, want := range map[string]string{
		"": "", "Rex": "Rex", "a-b; c=d": "a-b; c=d",
		"=A1": "'=A1", "+1": "'+1", "-1": "'-1", "@SUM(A1)": "'@SUM(A1)", "＝A1": "'＝A1",
		" =A1": "' =A1", "\u00a0\x00=A1": "'\u00a0\x00=A1", "\ta": "'\ta", "\r=A1": "'\r'=A1",
		"a;=A1": "a;'=A1", "a\t=A1": "a\t'=A1", "a\n\"=A1": "a\n'\"=A1",
	} {
		if got := asText(cell); got != want {
			t.Errorf("%q: got %q, want %q", cell, got, want)
		}
	}
}
