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
	-I$(top)/driver -I$(top)/userspace -I$(top)
# The depth of the stack depends on its random start, and would make a seeded run vary.
sanitizers := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	-fno-sanitize-coverage=stack-depth

package_flags = $(if $(1),$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags --libs $(1))))
headers_beside = $(wildcard $(addsuffix *.h,$(sort $(dir $(1)))))

.PHONY: run build
run: build
	@./run.sh $(O) $(FUZZ)

build: $(addprefix $(O)/,$(FUZZ))

.SECONDEXPANSION:
$(addprefix $(O)/,$(targets)): $(O)/%: %_fuzz.c fuzz.h Makefile targets.mk \
		$$($$*.sources) $$(call headers_beside,$$($$*.sources))
	@mkdir -p $(@D)
	$(FUZZ_CC) $(own_flags) $(sanitizers) -o $@ $(filter %.c,$^) \
		$(call package_flags,$($*.packages))
