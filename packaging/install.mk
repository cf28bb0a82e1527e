# `make install`, `make uninstall` and `make deb`. The program finds its files relative to itself.
PREFIX ?= /usr/local

GENERATED_FILES := share/man/man1/understudy.1 share/bash-completion/completions/understudy lib/pkgconfig/understudy.pc
MANUAL_FILES := README.md CONTRIBUTING.md LICENSE $(wildcard docs/*.*)
# Relative to both the build folder and the prefix.
DATA_FILES = $(patsubst $(BUILD)/%,%,$(STAGED) $(TCC_HEADERS) $(EXPORT_LIST)) $(GENERATED_FILES) $(MANUAL_FILES:%=share/doc/understudy/%)
OWN_FOLDERS := include/understudy share/understudy share/doc/understudy

# Quoted for the shell. Neither make nor dash expands the ~ of PREFIX=~/.local.
install_prefix = $(if $(filter ~ ~/%,$(firstword $(PREFIX))),$(HOME)$(patsubst ~%,%,$(PREFIX)),$(PREFIX))
install_root = '$(subst ','\'',$(DESTDIR)$(install_prefix))'

$(BUILD)/share/man/man1/understudy.1: $(BUILD)/understudy
	@mkdir -p $(@D) && $< --man-page >$@.new && mv $@.new $@

$(BUILD)/share/bash-completion/completions/understudy: $(BUILD)/understudy
	@mkdir -p $(@D) && $< --bash-completion >$@.new && mv $@.new $@

$(BUILD)/lib/pkgconfig/understudy.pc: packaging/understudy.pc.in Makefile
	@mkdir -p $(@D) && sed 's/@VERSION@/$(VERSION)/; s/@LIBRARIES@/$(filter-out libedit,$(LIBRARIES))/' $< >$@

# With these, PKG_CONFIG_PATH=build/lib/pkgconfig works without an install.
all: $(BUILD)/lib/pkgconfig/understudy.pc $(BUILD)/lib/libunderstudy.a
$(BUILD)/lib/libunderstudy.a: | $(BUILD)/libunderstudy.a
	@mkdir -p $(@D) && ln -sf ../libunderstudy.a $@

$(BUILD)/share/doc/understudy/%: %
	@install -D -m 644 $< $@

CI_TARGETS += check-install
.PHONY: installable install uninstall deb check-install
installable: all $(addprefix $(BUILD)/,$(GENERATED_FILES) $(MANUAL_FILES:%=share/doc/understudy/%))

install: installable ## install under PREFIX (default /usr/local)
	@install -D -m 755 $(BUILD)/understudy $(install_root)/bin/understudy
	@install -D -m 644 $(BUILD)/libunderstudy.a $(install_root)/lib/libunderstudy.a
	@for file in $(DATA_FILES); do install -D -m 644 $(BUILD)/$$file $(install_root)/$$file || exit; done
	@echo Installed $(install_root)/bin/understudy

# A file that the user has put among the installed ones stays, and so does its folder.
uninstall: ## remove that install
	@for file in bin/understudy lib/libunderstudy.a $(DATA_FILES); do rm -f $(install_root)/$$file || exit; done
	@for folder in $(OWN_FOLDERS); do \
	    [ ! -d $(install_root)/$$folder ] || find $(install_root)/$$folder -type d -empty -delete || exit; \
	done

deb: ## build a Debian package
	@.ci/install-packages build deb
	@rm -rf $(BUILD)/deb
	@umask 022 && $(MAKE) install DESTDIR=$(BUILD)/deb/debian/understudy PREFIX=/usr >/dev/null
	@sh packaging/deb.sh $(BUILD)/deb $(VERSION)

check-install: all ## use an install and the Debian package without the clone
	+@sh packaging/check.sh $(BUILD)
