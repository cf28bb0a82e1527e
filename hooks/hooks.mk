# Headers that libtcc finds before the system's.
TCC_HEADERS := $(patsubst hooks/%,$(BUILD)/%,$(wildcard hooks/include/understudy/tcc/*/*.h))
$(BUILD)/include/understudy/hook.h: | $(TCC_HEADERS)
all: $(TCC_HEADERS)

.PHONY: hook-points
hook-points: $(BUILD)/understudy
	@$< hooks --markdown >docs/hook-points.md
