# Each module is named, because ./... stops at a module's edge.
PACKAGES := ./... ./examples/petstore/...
# The race detector needs a C compiler; without one the tests run without it.
RACE ?= $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)
FUZZTIME ?= 2m
FUZZFLAGS = -fuzztime $(FUZZTIME) -fuzzminimizetime 5s
LINT := $(CURDIR)/bin/golangci-lint

.PHONY: run test lint fuzz released compat interop bench install-check

run:
	go run ./examples/petstore $(ARGS)

# Allocations are counted in a second run, since the race detector adds its own.
test:
	go vet $(PACKAGES)
	go test $(RACE) $(PACKAGES)
	go test -run Allocations ./middleware

lint: $(LINT)
	$(LINT) run $(PACKAGES)
	cd compat && $(LINT) run ./...
	$(MAKE) -C interop lint LINT=$(LINT)
	$(MAKE) -C bench lint LINT=$(LINT)

$(LINT):
	GOWORK=off GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

fuzz:
	go test -run '^$$' -fuzz FuzzJSON $(FUZZFLAGS) ./middleware
	go test -run '^$$' -fuzz FuzzForm $(FUZZFLAGS) ./middleware
	go test -run '^$$' -fuzz FuzzDocument $(FUZZFLAGS) ./action
	go test -run '^$$' -fuzz FuzzPattern $(FUZZFLAGS) ./action
	for name in Skip SkipKey String AppendString ShortNumber Integer; do \
		go test -run '^$$' -fuzz "^Fuzz$$name$$" $(FUZZFLAGS) ./internal/syntax/jsonscan || exit 1; \
	done
	for name in Number ShortFloat AppendFloat; do \
		go test -run '^$$' -fuzz "^Fuzz$$name$$" $(FUZZFLAGS) ./internal/syntax/scalar || exit 1; \
	done
	go test -run '^$$' -fuzz FuzzParse $(FUZZFLAGS) ./internal/syntax/form
	go test -run '^$$' -fuzz FuzzAccept $(FUZZFLAGS) ./internal/serving/accept
	go test -run '^$$' -fuzz FuzzCredential $(FUZZFLAGS) ./internal/serving/auth
	go test -run '^$$' -fuzz FuzzEvents $(FUZZFLAGS) ./internal/serving/verify
	for name in Multipart Gzip Headers Path; do \
		go test -run '^$$' -fuzz "^Fuzz$$name$$" $(FUZZFLAGS) ./internal/serving/request || exit 1; \
	done

# It fails when a name or a signature of the last release stops compiling.
released:
	go vet ./internal/testkit/released

compat:
	go -C compat test ./...

interop:
	$(MAKE) -C interop

bench:
	$(MAKE) -C bench bench

install-check:
	bash .ci/install-check
