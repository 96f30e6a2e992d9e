# SPDX-License-Identifier: GPL-2.0
# libFuzzer, with ASan and UBSan, on the parsers listed in targets.mk.
#
#   make                    a short run that FUZZ_SEED makes repeatable
#   make FUZZ_SECONDS=600   a run of that length in all, on a corpus that is kept in $(O)
#   make FUZZ=frame         only these targets
#   make build              only compile them

O ?= ../../build/fuzz
FUZZ_CC ?= clang
PKG_CONFIG ?= pkg-config

top := ../..
include targets.mk
FUZZ ?= $(targets)

ifneq ($(filter-out $(targets),$(FUZZ)),)
$(error FUZZ takes any of: $(targets))
endif

own_flags := -std=gnu11 -Wall -Wextra -Wshadow -Werror -D_GNU_SOURCE \
	-I$(top)/driver -I$(top)/userspace -I$(top) -iquote $(necctl)
# The depth of the stack depends on its random start, and would make a seeded run vary.
sanitizers := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	-fno-sanitize-coverage=stack-depth

packages = $(if $(2),$(shell $(PKG_CONFIG) $(1) $(2)))
package_flags := $(patsubst -I%,-isystem %,\
	$(call packages,--cflags,$(foreach target,$(targets),$($(target).packages))))
objects_of = $(patsubst $(top)/%.c,$(O)/obj/%.o,$(top)/tests/fuzz/$(1)_fuzz.c $($(1).sources))

.PHONY: run build
run: build
	@./run.sh $(O) $(FUZZ)

build: $(addprefix $(O)/,$(FUZZ))

$(O)/obj/%.o: $(top)/%.c Makefile
	@mkdir -p $(@D)
	$(FUZZ_CC) $(own_flags) $(package_flags) $(sanitizers) -MMD -MP -c -o $@ $<

.SECONDEXPANSION:
$(addprefix $(O)/,$(targets)): $(O)/%: $$(call objects_of,$$*) targets.mk
	$(FUZZ_CC) $(sanitizers) -o $@ $(filter %.o,$^) $(call packages,--libs,$($*.packages))

-include $(patsubst %.o,%.d,$(foreach target,$(targets),$(call objects_of,$(target))))
