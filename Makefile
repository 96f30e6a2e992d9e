# SPDX-License-Identifier: GPL-2.0
# "make help" lists the targets. ARCH, CROSS_COMPILE, CC, CFLAGS, LDFLAGS, PREFIX and the like
# reach kbuild and userspace/Makefile as they are.

KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)
INSTALL_MOD_PATH ?= $(DESTDIR)
INSTALL_MOD_DIR ?= extra
DEPMOD ?= /sbin/depmod
NECMON_BUILD ?= build

# Both sub-makes run in other directories. The shell in their recipes expands a ~.
absolute = $(if $(filter ~%,$(1)),$(1),$(abspath $(1)))
build := $(abspath $(NECMON_BUILD))
kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR)
userspace = $(MAKE) -C userspace O=$(build)/tools DESTDIR=$(call absolute,$(DESTDIR))
devicetree = $(MAKE) -C devicetree O=$(build)/devicetree DESTDIR=$(call absolute,$(DESTDIR))
need = bash -c '. tests/harness/qemu/common.sh && need $(1)'
run_tests = $(call need,python3) && tests/run $(ARGS)

# Not "make kernelrelease": Debian's headers answer that with the upstream version.
release = $(shell cut -sd'"' -f2 $(or $(O),$(KDIR))/include/generated/utsrelease.h)
module_dir = $(INSTALL_MOD_PATH)/lib/modules/$(release)/$(INSTALL_MOD_DIR)

# kbuild skips depmod when the headers come without a System.map.
depmod = $(if $(INSTALL_MOD_PATH)$(MODLIB),,$(DEPMOD) -a $(release))

.PHONY: all modules tools overlay static headers install modules_install tools_install \
	overlay_install uninstall clean deb demo test test-boards test-system test-all cross soak \
	bench fuzz lint help

all: modules tools overlay ## Build the module, the tools and the overlay

modules: headers ## Build driver/necmon.ko for the kernel in KDIR
	+$(kbuild) modules

tools: ## Build necctl and necsim
	+$(userspace) all

overlay: ## Build the Raspberry Pi overlay, if dtc is installed
	+$(devicetree) all

static: ## Build a necctl that needs no library, into build/static; with MUSL=1, build/musl
ifeq ($(MUSL),1)
	+musl=$$(userspace/musl.sh $(CROSS_COMPILE)) && $(MAKE) -C userspace O=$(build)/musl STATIC=1 \
		CC=$$musl/cc PKG_CONFIG=$$musl/pkg-config necctl
else
	+$(MAKE) -C userspace O=$(build)/static STATIC=1 necctl
endif

headers:
	@test -e $(KDIR)/Makefile || { \
		echo "There are no kernel headers in $(KDIR). Set KDIR, or on Debian:"; \
		echo "  sudo apt-get install linux-headers-$$(uname -r)"; \
		exit 1; } >&2

install: all ## Install them, under DESTDIR and PREFIX
	+$(MAKE) modules_install tools_install overlay_install

modules_install: headers ## Install the module that was built
	+$(kbuild) INSTALL_MOD_PATH=$(call absolute,$(INSTALL_MOD_PATH)) \
		INSTALL_MOD_DIR=$(INSTALL_MOD_DIR) $@
	$(depmod)

tools_install: ## Install the tools and their files
	+$(userspace) install

overlay_install: ## Install the overlay, on a Raspberry Pi into /boot too
	+$(devicetree) install

uninstall: headers ## Remove what was installed
	+$(userspace) uninstall
	+$(devicetree) uninstall
	rm -f $(DESTDIR)/etc/systemd/system/multi-user.target.wants/necmon-clock.service
	rm -f $(DESTDIR)/etc/systemd/system/multi-user.target.wants/necmon-keep.service
	rm -f $(DESTDIR)/etc/systemd/system/*.wants/necmon@*.service
	rm -f $(DESTDIR)/etc/systemd/system/*.wants/necmon-lan@*.service
	rm -f $(DESTDIR)/etc/systemd/system/timers.target.wants/necmon-metrics.timer
	rm -f $(module_dir)/driver/necmon.ko*
	test ! -d $(module_dir)/driver || rmdir --ignore-fail-on-non-empty $(module_dir)/driver
	$(depmod)

clean: ## Remove what was built, but not the cached kernels
	rm -rf $(build) Module.symvers modules.order .*.cmd
	find driver \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name modules.order \) -delete

# From a copy, since dpkg-buildpackage cleans its tree and writes to the directory above.
deb: ## Build the Debian packages, into build/deb
	rm -rf $(build)/deb
	mkdir -p $(build)/deb/necmon
	cp -r CHANGELOG.md Kbuild Makefile README.md debian devicetree dkms.conf docs driver uapi userspace \
		$(build)/deb/necmon
	cd $(build)/deb/necmon && env -u NECMON_BUILD -u MAKEFLAGS dpkg-buildpackage -b --no-sign

demo: ## Show a session with four simulated displays in QEMU
	@tests/harness/qemu/demo.sh

test: ## Run the quick tests, on the host and in a guest; ARGS go to tests/run
	@$(run_tests)

test-boards: ## Run the smoke test and the overlay on an emulated Compute Module
	@$(run_tests) board

test-system: ## Check cross builds, installation, the packages and systemd
	@$(run_tests) build system

test-all: ## Run all of CI, and the tests that are too slow for it
	@.ci/run --all

cross: ## Build for arm64 and arm
	@$(run_tests) tests/packaging/build/test_cross.py

soak: ## Simulate a year of busy line; ARGS replace that, as in ARGS='--seed 7 --trace'
	@tests/harness/qemu/build.sh logic-fast
	@$(build)/logic-fast/simulation $(or $(ARGS),--days 365)

bench: ## Measure speed and memory
	@$(run_tests) bench-line bench

fuzz: ## Run the fuzzers briefly, or for FUZZ_SECONDS
	@$(call need,"$${tool_packages[@]}" clang libclang-rt-dev)
	+@$(MAKE) -s -C tests/fuzz O=$(build)/fuzz

lint: ## Run the style checks and static analysis; ARGS go to tests/lint
	@tests/lint $(ARGS)

help:
	@awk -F':.*## ' '/^[a-z_-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' Makefile
