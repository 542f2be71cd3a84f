package main

import (
	"database/sql"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/errors"
)

func fileMadeBy(t *testing.T, statements string) string {
	file := filepath.Join(t.TempDir(), "pets.db")
	db, err := sql.Open("sqlite", file)
	if err == nil {
		defer db.Close()
		_, err = db.Exec(statements)
	}
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// The dump stands for the files that people have: never change it.
func TestFormat1StillOpensWhole(t *testing.T) {
	dump, err := os.ReadFile("testdata/format-1.sql")
	if err != nil {
		t.Fatal(err)
	}
	const path = "/pets/6f1c0000-0000-4000-8000-000000000001"
	file := fileMadeBy(t, string(dump))
	client := newClient(t, file)
	wantBody(t, client.Send(http.MethodGet, path, nil),
		`"name":"Pepper","price":350.00,"notes":"Shy","status":"sold","tags":["cat"],"birth_date":"2024-05-17","traits":{"coat":"short"}`)
	wantBody(t, client.Send(http.MethodGet, path+"/photo", nil), "PNG")

	s := newStore(t, file)
	var paid payment
	if err := s.db.QueryRow("SELECT payment FROM orders JOIN order_lines ON id = order_id").Scan(asJSON(&paid)); err != nil || paid.Card.Last4 != "4242" {
		t.Errorf("got the payment %+v, %v", paid, err)
	}
}

func TestALaterFormatIsRefused(t *testing.T) {
	if _, err := openStore(t.Context(), fileMadeBy(t, "PRAGMA user_version = 99")); err == nil || !strings.Contains(err.Error(), "format 99") {
		t.Error(err)
	}
}

func TestAFileKeepsItsPets(t *testing.T) {
	file := filepath.Join(t.TempDir(), "my pets? #1.db")
	id := addPet(newClient(t, file), `{"name":"Rex","price":19.90}`)
	wantBody(t, newClient(t, file).Send(http.MethodGet, "/pets", nil), `{"pets":[{"id":"`+id+`","name":"Rex","price":19.90`)
	if _, err := os.Stat(file); err != nil {
		t.Error(err)
	}
}

func TestAFailedTransactionLeavesNothing(t *testing.T) {
	for name, fail := range map[string]func() error{
		"error": func() error { return errors.New("no") },
		"panic": func() error { panic("no") },
	} {
		s := newStore(t, "")
		changes := s.feed.listen(t.Context())
		func() {
			defer func() { _ = recover() }()
			_ = s.transact(t.Context(), func(tx transaction) error {
				tx.announce(biscuitID, petRemoved)
				return errors.Join(tx.exec("DELETE FROM pets"), fail())
			})
		}()
		if s.db.Stats().InUse > 0 || len(changes) > 0 {
			t.Fatalf("%s: %d connections are in use, and %d changes were announced", name, s.db.Stats().InUse, len(changes))
		}
		err := s.transact(t.Context(), func(tx transaction) error {
			_, err := findPet(tx, biscuitID)
			return err
		})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestReadsGoOnWhileAnotherProgramHasTheFile(t *testing.T) {
	for _, statement := range []string{"SELECT count(*) FROM pets", "UPDATE pets SET name = 'Max'"} {
		file := filepath.Join(t.TempDir(), "pets.db")
		if err := newStore(t, file).transact(t.Context(), addSamplePets); err != nil {
			t.Fatal(err)
		}
		other, err := sql.Open("sqlite", file)
		if err != nil {
			t.Fatal(err)
		}
		defer other.Close()
		if _, err := other.Exec("BEGIN; " + statement); err != nil { // its lock stays
			t.Fatal(err)
		}
		client := newClient(t, file)
		for _, path := range []string{"/pets", "/pets/" + biscuitID.String(), "/pets/" + biscuitID.String() + "/photo"} {
			client.Send(http.MethodGet, path, nil).WantStatus(http.StatusOK)
		}
	}
}
