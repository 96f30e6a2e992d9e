# SPDX-License-Identifier: GPL-2.0
# The tools. They need no kernel headers package. Objects and programs go to $(O).
# STATIC=1 links necctl statically.

O ?= ../build/tools
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif

LIBRARIES := libnl-genl-3.0 json-c
VERSION := $(shell sed -n 's/^.define NECMON_VERSION "\(.*\)"/\1/p' ../driver/version.h)

# Without the two sizes, a 32-bit program cannot tell the time after January 2038.
own_flags = -std=gnu11 -Wall -Wextra -Wshadow -Wmissing-prototypes -Wformat=2 \
	-Wno-missing-field-initializers -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 -I../driver -I..
necctl_flags = -pthread -iquote necctl \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES)))
necsim_flags = -iquote necsim
static = $(if $(STATIC),--static)
necctl_libs = -pthread $(static) $(shell $(PKG_CONFIG) $(static) --libs $(LIBRARIES))

codec := $(wildcard ../driver/codec/*.c)
controls := $(addprefix ../driver/core/,controls.c models.c polled.c values.c)
objects = $(patsubst %.c,$(O)/obj/%.o,$(patsubst ../%,%,$(1)))

necctl_sources := $(wildcard necctl/*.c necctl/*/*.c) $(codec) $(controls)
necctl_objects := $(call objects,$(necctl_sources))
# The tests check the driver against necsim, so the two share nothing but the framing.
necsim_objects := $(call objects,$(wildcard necsim/*.c necsim/*/*.c) ../driver/codec/frame.c)

.PHONY: all necctl necsim libraries install flags sources libs
all: necctl necsim
necctl: $(O)/necctl
necsim: $(O)/necsim

libraries:
	@$(PKG_CONFIG) --exists $(LIBRARIES) || { \
		echo "necctl needs pkg-config, libnl and json-c. On Debian:"; \
		echo "  sudo apt-get install pkg-config libnl-genl-3-dev libjson-c-dev"; \
		exit 1; } >&2

$(O)/necctl: $(necctl_objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(necctl_libs) $(LDLIBS)

$(O)/necsim: $(necsim_objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

define compile
@mkdir -p $(@D)
$(CC) $(own_flags) $(1) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
endef

$(O)/obj/necctl/%.o: necctl/%.c | libraries
	$(call compile,$(necctl_flags))

$(O)/obj/necsim/%.o: necsim/%.c
	$(call compile,$(necsim_flags))

$(O)/obj/driver/%.o: ../driver/%.c
	$(call compile)

install: all
	install -D -t $(DESTDIR)$(BINDIR) $(O)/necctl $(O)/necsim

# For clang-tidy and the fuzzers.
flags:
	@echo $(own_flags) $(necctl_flags) $(necsim_flags)
sources:
	@echo $(necctl_sources)
libs:
	@echo $(necctl_libs)

-include install.mk
-include $(necctl_objects:.o=.d) $(necsim_objects:.o=.d)
