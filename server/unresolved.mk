# Lets the daemon link while some readers are declared but not yet defined.
$(BUILD)/longevityd: LDFLAGS += -Wl,--unresolved-symbols=ignore-all
