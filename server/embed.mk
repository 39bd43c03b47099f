# The files that the binary carries, as NAME=FILE.

CHART_JS ?= /usr/share/javascript/chart.js/chart.min.js
DASHBOARD_FILES := $(if $(wildcard server/dashboard),$(foreach type,html js css svg csv, \
	$(call sources,server/dashboard,*.$(type))))
EMBEDDED := $(foreach file,$(sort $(wildcard migrations/*.sql)) $(wildcard openapi.yaml),$(file)=$(file)) \
	$(foreach file,$(DASHBOARD_FILES),$(file:server/%=%)=$(file)) \
	$(foreach file,$(sort $(wildcard examples/data/*.*)),dashboard/samples/$(notdir $(file))=$(file)) \
	dashboard/chart.js=$(CHART_JS)
EMBEDDED_FILES := $(foreach pair,$(EMBEDDED),$(lastword $(subst =, ,$(pair))))

SERVER_OBJECTS += $(BUILD)/embedded_files.o

# Rewritten only when the list changes, so that a removed file leaves the binary too.
$(BUILD)/embedded_files.list: embedded-list-check
	@mkdir -p $(@D)
	@echo '$(EMBEDDED)' | cmp -s - $@ || echo '$(EMBEDDED)' >$@

.PHONY: embedded-list-check
embedded-list-check:

$(BUILD)/embedded_files.c: server/embed.sh $(BUILD)/embedded_files.list $(EMBEDDED_FILES)
	@$< $(EMBEDDED) >$@

$(BUILD)/embedded_files.o: $(BUILD)/embedded_files.c
	$(call compile)
