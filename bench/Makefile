# Without pipefail, the table's success would hide a benchmark's failure.
SHELL := bash
.SHELLFLAGS := -o pipefail -c
LINT := $(CURDIR)/../bin/golangci-lint
# -count repeats each benchmark in a row. Rounds take turns, so a machine that
# speeds up or slows down skews no ratio.
ROUNDS ?= 1
GENERATED := ogenapi/oas_server_gen.go

.PHONY: bench test lint wrk

bench: $(GENERATED)
	for _ in $$(seq $(ROUNDS)); do go test -run '^$$' -bench . -timeout 1h $(BENCHFLAGS) . || exit; done | go run ./cmd/ratios

test: $(GENERATED)
	go test ./...

lint: $(GENERATED)
	$(LINT) run ./...

wrk:
	go run ./cmd/loopback --threads 1 --connections 16 --duration 5s --latency $(WRKFLAGS)

$(GENERATED): ogen.yml ogen.openapi.yml testdata/orders.openapi.json go.mod
	go generate .
