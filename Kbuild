# SPDX-License-Identifier: GPL-2.0
obj-$(if $(KBUILD_EXTMOD),m,$(CONFIG_NECMON)) += driver/
