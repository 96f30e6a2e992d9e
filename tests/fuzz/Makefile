# SPDX-License-Identifier: GPL-2.0
# libFuzzer, with ASan and UBSan, on the parsers of the driver and necctl. Target NAME is
# NAME_fuzz.c. It starts from NAME.seeds: an input a line, with the escapes of printf's %b; lines
# that start with # are comments.
#
#   make                    a short run that FUZZ_SEED makes repeatable
#   make FUZZ_SECONDS=600   a run of that length in all, on a corpus that is kept in $(O)
#   make FUZZ=frame         only these targets
#   make build              only compile them

O ?= ../../build/fuzz
FUZZ_CC ?= clang

top := ../..
targets := $(patsubst %_fuzz.c,%,$(wildcard *_fuzz.c))
FUZZ ?= $(targets)

ifneq ($(filter-out $(targets),$(FUZZ)),)
$(error FUZZ takes any of: $(targets))
endif

userspace = $(shell $(MAKE) -s --no-print-directory -C $(top)/userspace $(1))
# The tools' Makefile gives paths that are relative to itself.
flags := $(call userspace,flags) -Werror -I$(top) -I$(top)/driver -iquote $(top)/userspace/necctl
sources := $(abspath $(addprefix $(top)/userspace/,$(filter-out %/main.c,$(call userspace,sources))))
objects := $(patsubst $(abspath $(top))/%.c,$(O)/obj/%.o,$(sources))
libraries := $(call userspace,libs)
# The depth of the stack depends on its random start, and would make a seeded run vary.
sanitizers := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	-fno-sanitize-coverage=stack-depth

.PHONY: run build
run: build
	@./run.sh $(O) $(FUZZ)

build: $(addprefix $(O)/,$(FUZZ))

$(O)/obj/%.o: $(top)/%.c Makefile
	@mkdir -p $(@D)
	$(FUZZ_CC) $(flags) $(sanitizers) -MMD -MP -c -o $@ $<

$(O)/necctl.a: $(objects)
	rm -f $@
	$(AR) rcs $@ $^

$(addprefix $(O)/,$(targets)): $(O)/%: $(O)/obj/tests/fuzz/%_fuzz.o $(O)/necctl.a
	$(FUZZ_CC) $(sanitizers) -o $@ $^ $(libraries)

-include $(objects:.o=.d) $(targets:%=$(O)/obj/tests/fuzz/%_fuzz.d)
