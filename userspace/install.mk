# SPDX-License-Identifier: GPL-2.0
# What gets installed beside the two programs, and the removal of it all.

SYSCONFDIR ?= /etc
LIBEXECDIR ?= $(PREFIX)/libexec
DATADIR ?= $(PREFIX)/share/necmon
DOCDIR ?= $(PREFIX)/share/doc/necmon
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
UDEVRULESDIR ?= $(PREFIX)/lib/udev/rules.d
SYSTEMDUNITDIR ?= $(PREFIX)/lib/systemd/system

man_path = $(MANDIR)/man$(subst .,,$(suffix $(1)))/$(notdir $(1))
mode = $(shell test -x $(1) && echo 755 || echo 644)
# Only files: Python may leave a __pycache__ there.
examples := $(filter-out $(patsubst %/.,%,$(wildcard examples/*/.)),$(wildcard examples/*))

# source:mode:destination
files := \
	../uapi/necmon.h:644:$(INCLUDEDIR)/necmon.h \
	completion/necctl:644:$(COMPLETIONDIR)/necctl \
	$(foreach file,$(examples),$(file):$(call mode,$(file)):$(DOCDIR)/$(file)) \
	$(foreach page,$(wildcard man/*.[1-8]),$(page):644:$(call man_path,$(page))) \
	prometheus/necmon.rules.yml:644:$(DATADIR)/necmon.rules.yml \
	report/necmon-report:755:$(BINDIR)/necmon-report \
	systemd/necmon-clock.service.in:644:$(SYSTEMDUNITDIR)/necmon-clock.service \
	systemd/necmon-keep.service.in:644:$(SYSTEMDUNITDIR)/necmon-keep.service \
	systemd/necmon-lan@.service.in:644:$(SYSTEMDUNITDIR)/necmon-lan@.service \
	systemd/necmon-metrics.service.in:644:$(SYSTEMDUNITDIR)/necmon-metrics.service \
	systemd/necmon-metrics.timer:644:$(SYSTEMDUNITDIR)/necmon-metrics.timer \
	systemd/necmon-port.in:755:$(LIBEXECDIR)/necmon-port \
	systemd/necmon@.service.in:644:$(SYSTEMDUNITDIR)/necmon@.service \
	udev/70-necmon.rules:644:$(UDEVRULESDIR)/70-necmon.rules \
	udev/99-necmon-ports.rules.in:644:$(UDEVRULESDIR)/99-necmon-ports.rules

column = $(word $(1),$(subst :, ,$(2)))
destination = $(DESTDIR)$(call column,3,$(1))
fill_in = sed -i $(foreach name,BINDIR LIBEXECDIR SYSCONFDIR,-e 's|@$(name)@|$($(name))|g')
config = $(DESTDIR)$(SYSCONFDIR)/necmon.conf

define install_file
install -D -m $(call column,2,$(1)) $(call column,1,$(1)) $(call destination,$(1))
$(if $(filter %.in,$(call column,1,$(1))),$(fill_in) $(call destination,$(1)))

endef

.PHONY: install-files uninstall
install: install-files

# The administrator's configuration is neither overwritten nor removed.
install-files:
	$(foreach row,$(files),$(call install_file,$(row)))
	test -e $(config) || install -D -m 644 systemd/necmon.conf $(config)

uninstall:
	rm -f $(DESTDIR)$(BINDIR)/necctl $(DESTDIR)$(BINDIR)/necsim
	rm -f $(foreach row,$(files),$(call destination,$(row)))
	! cmp -s systemd/necmon.conf $(config) || rm $(config)
