# The frameworks' tests on every level, where `make check` gives each framework one level for each test.

.PHONY: check-frameworks
check-frameworks: ## every framework's tests on every level
	@US_EVERY_LEVEL=1 $(MAKE) check-scenarios ONLY=test_frameworks
