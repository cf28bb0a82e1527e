# Each bench_NAME.c is a program that prints lines of "key number"; summary.py gathers them.
BENCHMARKS := $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(wildcard tests/bench/bench_*.c))
BENCH_SUPPORT := $(call objects,$(filter-out tests/bench/bench_%,$(wildcard tests/bench/*.c)))

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BENCH_SUPPORT) $(BUILD)/tests/libsupport.a $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(LINK) $^ $(LDLIBS) -lcmocka -lz -o $@

# `make bench ONLY=resolve` runs one of them.
.PHONY: bench
bench: all $(if $(ONLY),$(ONLY:%=$(BUILD)/bench/bench_%),$(BENCHMARKS))
	@UNDERSTUDY=$(abspath $(BUILD)/understudy) python3 tests/bench/summary.py $(BUILD)/bench.json $(filter-out all,$^)
