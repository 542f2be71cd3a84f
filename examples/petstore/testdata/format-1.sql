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
) STRICT;
INSERT INTO pets VALUES ('6f1c0000-0000-4000-8000-000000000001', 'Pepper', '350.00', 'Shy', 'sold', '["cat"]', '"2024-05-17"', '{"coat":"short"}', 1);
INSERT INTO photos VALUES ('6f1c0000-0000-4000-8000-000000000001', 'pepper.png', 'image/png', x'89504e47');
INSERT INTO orders VALUES ('6f1c0000-0000-4000-8000-000000000002', '2025-01-02T03:04:05Z', '{"card":{"last4":"4242"}}', '350.00');
INSERT INTO order_lines VALUES ('6f1c0000-0000-4000-8000-000000000002', '6f1c0000-0000-4000-8000-000000000001', '350.00');
PRAGMA user_version = 1;
