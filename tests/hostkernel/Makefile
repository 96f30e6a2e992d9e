# SPDX-License-Identifier: GPL-2.0
# The driver's logic as programs for the host, in $(O): "kunit" runs the suites in tests/kunit, and
# "simulation" is tests/simulation. harness/qemu/build.sh has the CFLAGS of each kind of build.

top := ../..
O ?= $(top)/build/logic
CFLAGS ?= -O2 -g

# The C library's own headers need the real <linux/errno.h> and <linux/types.h>, so those stay.
forwarded := $(addprefix linux/,bitmap bits capability completion cred ctype hex hrtimer kernel \
	kfifo ktime list module moduleparam mutex prandom printk ratelimit sched sched/signal slab string \
	timekeeping tracepoint version wait watchdog workqueue) trace/define_trace
headers := $(forwarded:%=$(O)/include/%.h)

common_flags = -std=gnu11 -Wall -Werror -D_GNU_SOURCE -I$(top)/driver -I$(top) \
	-iquote $(top)/userspace/necsim
kernel_flags = $(common_flags) -D__KERNEL__ -funsigned-char -fno-strict-aliasing \
	-Wno-pointer-sign -Wno-unused-value -I$(O)/include -iquote . -I.

objects = $(patsubst $(top)/%.c,$(O)/obj/%.o,$(wildcard $(addprefix $(top)/,$(1))))
driver := $(call objects,driver/codec/*.c driver/transport/*.c driver/core/*.c \
	driver/watchdog/watchdog.c tests/hostkernel/*.c)
kunit := $(call objects,tests/kunit/*.c tests/hostkernel/kunit/*.c)
# All of necsim that does no I/O. The simulation brings its own clock and port.
necsim := $(filter-out %/loop.o %/socket.o %/port.o %/channel.o,$(call objects,userspace/necsim/*/*.c))
simulation := $(call objects,tests/simulation/*.c) $(necsim)

.PHONY: all kunit simulation
all: kunit simulation
kunit: $(O)/kunit
simulation: $(O)/simulation

$(O)/kunit: $(kunit)
$(O)/simulation: $(simulation)
$(O)/kunit $(O)/simulation: $(driver)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(O)/obj/%.o: flags = $(kernel_flags)
$(necsim): flags = $(common_flags)
$(O)/obj/%.o: $(top)/%.c Makefile | $(headers)
	@mkdir -p $(@D)
	$(CC) $(flags) $(CFLAGS) -MMD -MP -c -o $@ $(abspath $<)

$(headers):
	@mkdir -p $(@D)
	echo '#include "$(CURDIR)/kernel.h"' >$@

-include $(patsubst %.o,%.d,$(driver) $(kunit) $(simulation))
