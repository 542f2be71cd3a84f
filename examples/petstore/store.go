package main

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"net/url"
	"sync"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
	"modernc.org/sqlite"
)

// A store keeps pets and orders in SQLite. Its methods are the handlers.
type store struct {
	db      *sql.DB
	writing sync.Mutex // held until a write is announced, so that changes keep their order
	feed    feed
}

// migrations lead from an empty file to today's schema. A file's user_version
// says how many it has had, so add to this list and never change an entry.
var migrations = []string{`
	CREATE TABLE pets (
		id         TEXT NOT NULL UNIQUE,
		name       TEXT NOT NULL,
		price      TEXT NOT NULL,
		notes      TEXT,
		status     TEXT NOT NULL,
		tags       TEXT NOT NULL,
		birth_date TEXT NOT NULL,
		traits     TEXT NOT NULL,
		position   INTEGER PRIMARY KEY
	) STRICT;
	CREATE TABLE photos (
		pet_id     TEXT PRIMARY KEY REFERENCES pets (id) ON DELETE CASCADE,
		name       TEXT NOT NULL,
		media_type TEXT NOT NULL,
		data       BLOB NOT NULL
	) STRICT;
	CREATE TABLE orders (
		id        TEXT PRIMARY KEY,
		placed_at TEXT NOT NULL,
		payment   TEXT NOT NULL,
		total     TEXT NOT NULL
	) STRICT;
	CREATE TABLE order_lines (
		order_id TEXT NOT NULL REFERENCES orders (id) DEFERRABLE INITIALLY DEFERRED,
		pet_id   TEXT NOT NULL,
		price    TEXT NOT NULL
	) STRICT;`,
}

func init() {
	// Prices are text, because SQLite's numbers are floats. This compares them exactly.
	sqlite.MustRegisterCollationUtf8("money", func(left, right string) int {
		a, _ := decimal.NewFromString(left)
		b, _ := decimal.NewFromString(right)
		return a.Cmp(b)
	})
	sqlite.MustRegisterDeterministicScalarFunction("fold", 1, func(_ *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
		text, _ := args[0].(string)
		return fold(text), nil
	})
}

// openStore opens a file, or with no file a store in memory that has a few pets.
func openStore(ctx context.Context, file string) (*store, error) {
	name := ":memory:"
	if file != "" {
		name = url.PathEscape(file)
	}
	db, err := sql.Open("sqlite", "file:"+name+"?_txlock=immediate&_pragma=foreign_keys(1)&_pragma=busy_timeout(5000)")
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1) // SQLite has one writer, and each connection would have its own memory
	s := &store{db: db}
	var version int
	err = db.QueryRowContext(ctx, "PRAGMA user_version").Scan(&version)
	if err == nil && version != len(migrations) { // else no write lock is needed
		err = s.transact(ctx, migrate)
	}
	if err == nil && file == "" {
		err = s.transact(ctx, addSamplePets)
	}
	if err != nil {
		db.Close()
		return nil, fmt.Errorf("open the database %q: %w", file, err)
	}
	return s, nil
}

func migrate(tx transaction) error {
	var version int
	if err := tx.row("PRAGMA user_version").Scan(&version); err != nil {
		return err
	}
	if version < 0 || version > len(migrations) {
		return fmt.Errorf("it has format %d, and this program knows formats up to %d", version, len(migrations))
	}
	for i, migration := range migrations[version:] {
		if err := tx.exec(fmt.Sprintf("%s; PRAGMA user_version = %d", migration, version+i+1)); err != nil {
			return err
		}
	}
	return nil
}

// A transaction runs statements for one request.
type transaction struct {
	*sql.Tx
	ctx     context.Context
	changes *[]change
}

// announce tells listeners of a change, once the transaction is kept.
func (tx transaction) announce(petID uuid.UUID, kind string) {
	*tx.changes = append(*tx.changes, change{petID, kind})
}

func (tx transaction) exec(statement string, args ...any) error {
	_, err := tx.ExecContext(tx.ctx, statement, args...)
	return err
}

func (tx transaction) row(query string, args ...any) *sql.Row {
	return tx.QueryRowContext(tx.ctx, query, args...)
}

// transact keeps all that work does, or none of it if it fails or panics.
func (s *store) transact(ctx context.Context, work func(transaction) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	return s.run(ctx, nil, work)
}

// read is transact for work that writes nothing. It takes no write lock, so it goes
// on while another program has the file open.
func (s *store) read(ctx context.Context, work func(transaction) error) error {
	return s.run(ctx, &sql.TxOptions{ReadOnly: true}, work)
}

func (s *store) run(ctx context.Context, options *sql.TxOptions, work func(transaction) error) error {
	// A cancelled transaction closes its connection, and a store in memory with it.
	ctx = context.WithoutCancel(ctx)
	tx, err := s.db.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // frees the connection after a panic too
	var changes []change
	if err := work(transaction{tx, ctx, &changes}); err != nil {
		return err
	}
	if err := tx.Commit(); err != nil {
		return err
	}
	for _, change := range changes {
		s.feed.publish(change)
	}
	return nil
}

// money returns a price as text with all its digits; Decimal.String would turn
// 19.90 into 19.9.
func money(price decimal.Decimal) string { return price.StringFixed(max(0, -price.Exponent())) }

// inJSON reads and writes what it points at as a column of JSON text.
type inJSON[T any] struct{ value *T }

func asJSON[T any](value *T) inJSON[T] { return inJSON[T]{value} }

func (c inJSON[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(c.value)
	return string(text), err
}

func (c inJSON[T]) Scan(column any) error {
	text, _ := column.(string)
	return json.Unmarshal([]byte(text), c.value)
}
