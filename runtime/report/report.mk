# The trace viewer's files are assembled into this object, which the compiler's dependency list misses.
$(BUILD)/obj/runtime/report/trace_html.o: $(wildcard runtime/report/page/*)

CI_TARGETS += lint-page
.PHONY: lint-page
lint: lint-page
lint-page:
	@tsc --allowJs --checkJs --noEmit --strict --noUnusedLocals --target es2020 runtime/report/page/*.js
