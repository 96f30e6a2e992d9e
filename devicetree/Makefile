# SPDX-License-Identifier: GPL-2.0
# The Raspberry Pi overlay. It goes to $(O).

O ?= ../build/devicetree
DTC ?= dtc
PREFIX ?= /usr/local
DATADIR ?= $(PREFIX)/share/necmon
# Where a Raspberry Pi's firmware looks. It gets a copy, if it exists.
OVERLAYDIR ?= $(firstword $(foreach dir,/boot/firmware/overlays /boot/overlays, \
	$(if $(wildcard $(DESTDIR)$(dir)),$(dir))))

overlay := $(O)/necmon.dtbo
copies := $(foreach dir,$(DATADIR) $(OVERLAYDIR),$(DESTDIR)$(dir)/necmon.dtbo)

.PHONY: all install uninstall

# Only a Raspberry Pi needs it, so other machines do without the compiler.
ifeq ($(shell command -v $(DTC)),)
all install:
	@echo "No $(DTC), so no overlay for a Compute Module. On Debian: device-tree-compiler" >&2
else
all: $(overlay)

# cp, since the firmware's FAT file system may refuse the mode that install sets.
install: $(overlay)
	install -D -m 644 $< $(firstword $(copies))
	$(if $(OVERLAYDIR),cp $< $(lastword $(copies)))
endif

$(overlay): necmon-overlay.dts
	@mkdir -p $(@D)
	$(DTC) -@ -I dts -O dtb -o $@ $<

uninstall:
	rm -f $(copies)
