# The dashboard's linters and its tests in Chromium. Their tools come from npm; none is shipped.

BROWSER := tests/browser
NODE_TOOLS := $(BROWSER)/node_modules/.bin
NODE_PACKAGES := $(BROWSER)/node_modules/.package-lock.json
API_TYPES := build/browser/openapi.d.ts
PRETTIER := $(NODE_TOOLS)/prettier --config $(BROWSER)/prettier.json --log-level warn \
	server/dashboard '$(BROWSER)/**/*.{js,ts}'
# Picks test files by a part of their names.
BROWSER_TESTS ?=

.PHONY: lint-js lint-js-format lint-js-source lint-js-types lint-openapi format-js
.PHONY: test-browser browser-packages

lint-js: lint-js-types lint-js-source lint-js-format lint-openapi

lint-js-format: $(NODE_PACKAGES)
	@$(PRETTIER) --check

format-js: $(NODE_PACKAGES)
	@$(PRETTIER) --write

lint-js-source: $(NODE_PACKAGES)
	@$(NODE_TOOLS)/eslint --config $(BROWSER)/eslint.config.js server/dashboard $(BROWSER)

lint-js-types: $(API_TYPES)
	@$(NODE_TOOLS)/tsc --project $(BROWSER)/tsconfig.json

lint-openapi: $(NODE_PACKAGES)
	@node $(BROWSER)/lint_openapi.js openapi.yaml

test-browser: $(addsuffix .passed,$(wildcard $(BROWSER)/*$(BROWSER_TESTS)*.test.js))

# Never made, so the file runs every time.
%.test.js.passed: $(BUILD)/longevityd $(API_TYPES) browser-packages
	@LONGEVITYD_TEST_BINARY=$< node --test --test-reporter=spec $*.test.js

browser-packages:
	@config/install-packages browser

# A Node.js from elsewhere is left alone: Debian's would conflict with it.
# It follows browser-packages, as two installations cannot run at once.
$(NODE_PACKAGES): $(BROWSER)/package-lock.json | browser-packages
	@command -v npm >/dev/null || config/install-packages node
	@cd $(BROWSER) && npm ci --loglevel error

# Without the flag, a request's fields that have defaults would be required.
$(API_TYPES): openapi.yaml $(NODE_PACKAGES)
	@$(NODE_TOOLS)/openapi-typescript $< --default-non-nullable=false --output $@ >/dev/null
