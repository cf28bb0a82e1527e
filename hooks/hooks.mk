# Headers that libtcc finds before the system's.
TCC_HEADERS := $(patsubst hooks/%,$(BUILD)/%,$(wildcard hooks/include/understudy/tcc/*/*.h))
$(BUILD)/include/understudy/hook.h: | $(TCC_HEADERS)

EXPANDED_HEADER := $(BUILD)/include/understudy/tcc/understudy/plugin.h
$(EXPANDED_HEADER): hooks/loader/expand-header.sh $(filter $(BUILD)/include/%,$(STAGED))
	@mkdir -p $(@D) && CC='$(CC)' sh $< $(BUILD)/include >$@.new && mv $@.new $@

TCC_HEADERS += $(EXPANDED_HEADER)
all: $(TCC_HEADERS)

.PHONY: hook-points
hook-points: $(BUILD)/understudy ## rewrite docs/hook-points.md from the tables
	@$< hooks --markdown >docs/hook-points.md
