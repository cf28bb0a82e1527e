# Each bench_NAME.c or bench_NAME.py is a program that prints lines of "key number"; summary.py gathers them.
BENCHMARKS := $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(wildcard tests/bench/bench_*.c))
BENCHMARKS += $(wildcard tests/bench/bench_*.py)
BENCH_SUPPORT := $(call objects,$(filter-out tests/bench/bench_%,$(wildcard tests/bench/*.c)))

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BENCH_SUPPORT) $(BUILD)/tests/libsupport.a $(LIBRARY_OBJECTS) | $(EXPORT_LIST)
	@mkdir -p $(@D)
	@$(LINK) $^ $(LDLIBS) -lcmocka -lz -o $@

# `make bench ONLY=resolve` runs one of them.
.PHONY: bench
bench: all $(if $(ONLY),$(filter $(addprefix %/bench_,$(ONLY) $(ONLY:=.py)),$(BENCHMARKS)),$(BENCHMARKS))
	@UNDERSTUDY=$(abspath $(BUILD)/understudy) python3 tests/bench/summary.py $(BUILD)/bench.json $(filter-out all,$^)
