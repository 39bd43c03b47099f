# Each tests/{core,api,server}/**/test_*.c is a program of its own. SUITES picks some by a part of
# their path, and PYTEST_FLAGS is handed to pytest.

SUITES ?= /
PYTEST_FLAGS ?=
TEST_SOURCES := $(call sources,tests/core tests/api tests/server,test_*.c)
TEST_SUPPORT := $(call objects,$(call sources,tests/support,*.c))
TEST_OBJECTS := $(call objects,$(TEST_SOURCES)) $(TEST_SUPPORT)
TEST_PROGRAMS := $(foreach source,$(TEST_SOURCES), \
	$(if $(strip $(foreach part,$(SUITES),$(findstring $(part),$(source)))),$(BUILD)/$(source:.c=)))

.PHONY: test test-c test-http bench

test:
	@config/install-packages build demo test
	@$(MAKE) test-c all
	@$(MAKE) test-http

test-c: $(TEST_PROGRAMS:=.passed)

test-http: $(BUILD)/longevityd
	LONGEVITYD_TEST_BINARY=$< $(PYTHON) -m pytest -c tests/setup.cfg $(or $(PYTEST_FLAGS),tests/http)

bench:
	@config/install-packages build demo test bench
	@$(MAKE) all
	PYTHONPATH=tests $(PYTHON) -m bench.run $(BENCHES)

# Never made, so the suite runs every time.
$(BUILD)/tests/%.passed: $(BUILD)/tests/%
	@$<

$(BUILD)/libsupport.a: $(TEST_SUPPORT)

CHECK_LIBS = $(shell pkg-config --libs check)
$(filter $(BUILD)/tests/core/%,$(TEST_PROGRAMS)): %: %.o $(BUILD)/libsupport.a $(BUILD)/libcore.a
	@$(LINK) -o $@ $^ $(CHECK_LIBS) $(LDLIBS)
$(filter-out $(BUILD)/tests/core/%,$(TEST_PROGRAMS)): %: %.o $(BUILD)/libsupport.a $(ARCHIVES)
	@$(LINK) -o $@ $^ $(CHECK_LIBS) $(LDLIBS)
