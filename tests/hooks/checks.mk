# Checks of the hook engine that need a build of their own. They link nothing from runtime/.
ENGINE_OBJECTS := $(call objects,$(call sources,hooks))
ENGINE_LIBRARIES := -ltcc -lffi -ldl -pthread
ENGINE_TESTS := $(patsubst tests/unit/test_%.c,engine-%,$(wildcard tests/unit/test_hook_*.c))
.PHONY: check-libc-hooks check-threads check-aarch64
CI_TARGETS += check-libc-hooks check-threads check-aarch64

$(BUILD)/engine/%: $(BUILD)/obj/tests/unit/test_%.o $(BUILD)/obj/tests/unit/hard_cases.o $(ENGINE_OBJECTS) | $(EXPORT_LIST)
	@mkdir -p $(@D)
	@$(LINK) $^ $(TEST_EXPORTS) $(ENGINE_LIBRARIES) -lcmocka -o $@

$(BUILD)/engine/libc_survey: $(call objects,$(call sources,tests/hooks)) $(ENGINE_OBJECTS) | $(EXPORT_LIST)
	@mkdir -p $(@D)
	@$(LINK) $^ $(ENGINE_LIBRARIES) -o $@

engine-%: $(BUILD)/engine/%
	@if $(RUNNER) $< >$<.log 2>&1; then echo "$*: $$(grep -F '[  PASSED  ]' $<.log)"; else cat $<.log; exit 1; fi

check-libc-hooks: $(BUILD)/engine/libc_survey ## hook every function of libc
	@$(RUNNER) $<

# ThreadSanitizer before gcc 14 cannot start under the widest address randomisation.
check-threads: ## table hooks under ThreadSanitizer
	@$(MAKE) BUILD=$(BUILD)/tsan SANITIZE=thread RUNNER='setarch -R' engine-hook_chains

SYSROOT := $(abspath $(BUILD))/arm64-sysroot

$(SYSROOT)/complete:
	@tests/hooks/arm64-sysroot $(@D)

# `ALSO=check-libc-hooks` adds that check, which takes minutes under qemu.
check-aarch64: $(SYSROOT)/complete ## the hook engine's tests under qemu
	@$(MAKE) BUILD=$(BUILD)/aarch64 CC='aarch64-linux-gnu-gcc --sysroot=$(SYSROOT)' \
	    CPPFLAGS='-isystem $(SYSROOT)/usr/include/aarch64-linux-gnu -isystem $(SYSROOT)/usr/include' \
	    LDFLAGS='-B$(SYSROOT)/usr/lib/aarch64-linux-gnu -L$(SYSROOT)/usr/lib/aarch64-linux-gnu' \
	    RUNNER='qemu-aarch64 -L $(SYSROOT)' $(ENGINE_TESTS) $(ALSO)
