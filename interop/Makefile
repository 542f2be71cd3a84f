# Holds Stipule's exports to other people's tools. It needs Go, Node.js 20 and
# chromium on PATH. Whatever it makes goes to out/.

LINT := golangci-lint
BIN := node_modules/.bin
WITH_PETSTORE := go run ./withpetstore out/petstore
NODE_TEST := node --test --test-reporter=spec

export REDOCLY_TELEMETRY := off
export REDOCLY_SUPPRESS_UPDATE_NOTICE := true

.PHONY: all exports compile agreement redocly go-client generated-clients client docs lint

all: agreement redocly generated-clients client docs

node_modules: package.json package-lock.json
	npm ci
	touch $@

exports:
	rm -rf out
	go -C .. build -o $(CURDIR)/out/petstore ./examples/petstore
	go -C .. build -o $(CURDIR)/out/stipule ./cmd/stipule
	$(WITH_PETSTORE) go run ./prepare .. out

# Each field with a default would be required in requests too without the flag. The
# last two lines compile a client with tsc's own defaults, and without the DOM.
compile: exports node_modules
	$(BIN)/openapi-typescript out/apis/petstore/openapi.json --default-non-nullable=false -o out/petstore-paths.ts
	$(BIN)/tsc
	$(BIN)/tsc -p tsconfig.strictest.json
	$(BIN)/tsc -p tsconfig.browser.json
	$(BIN)/tsc --strict --noEmit --typeRoots out/none out/apis/advanced/client.ts
	$(BIN)/tsc --strict --noEmit --target es2022 --lib es2022 --module nodenext out/apis/advanced/client.ts

agreement: compile
	$(NODE_TEST) out/js/checks/modules.test.js out/js/checks/agreement.test.js

redocly: exports node_modules
	$(BIN)/redocly lint --extends recommended --format summary out/apis/petstore/openapi* out/apis/everything/openapi* out/apis/advanced/openapi* out/apis/foreign/openapi*

go-client: exports
	go tool oapi-codegen -config goclient/oapi-codegen.yaml out/apis/petstore/openapi-3.0.json

generated-clients: compile go-client
	$(WITH_PETSTORE) $(NODE_TEST) out/js/checks/openapi-fetch.test.js
	$(WITH_PETSTORE) go test -count=1 ./goclient

client: compile
	$(NODE_TEST) out/js/checks/client-values.test.js out/js/checks/client-results.test.js
	$(WITH_PETSTORE) $(NODE_TEST) out/js/checks/client-petstore.test.js

docs: compile
	$(NODE_TEST) out/js/checks/docs.test.js

lint: go-client
	$(LINT) run
