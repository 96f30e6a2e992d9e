# SPDX-License-Identifier: GPL-2.0
# The fuzz targets. Target NAME is NAME_fuzz.c, linked with NAME.sources and with the pkg-config
# packages in NAME.packages. It starts from NAME.seeds: an input a line, with the escapes of
# printf's %b; lines that start with # are comments.

codec := $(wildcard $(top)/driver/codec/*.c)
controls := $(top)/driver/core/controls.c $(top)/driver/core/values.c

targets += frame
frame.sources := $(codec)

targets += message
message.sources := $(codec)

targets += value
value.sources := $(codec) $(controls)

necctl := $(addprefix $(top)/userspace/necctl/,text.c catalog.c control.c values.c options.c \
	profile.c) \
	$(filter-out %/profile_file.c,$(wildcard $(top)/userspace/necctl/parse/*.c)) \
	$(codec) $(controls)

targets += selector
selector.sources := $(necctl)

targets += hex
hex.sources := $(necctl)

targets += explain
explain.sources := $(necctl)

targets += config
config.sources := $(necctl)

targets += profile
profile.sources := $(necctl) $(top)/userspace/necctl/parse/profile_file.c
profile.packages := inih

$(addprefix $(O)/,selector hex explain config profile): own_flags += -iquote $(top)/userspace/necctl
