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

# The files of userspace/lib that do no I/O.
lib := $(addprefix $(top)/userspace/lib/,body.c calendar.c clock.c command.c control.c csv.c \
	encoding.c guess.c holiday.c ids.c playlog.c record.c schedule.c schedule_event.c text.c \
	value.c zone.c) $(wildcard $(top)/userspace/lib/catalog*.c) $(codec) $(controls)
necctl := $(top)/userspace/necctl

targets += selector
selector.sources := $(lib) $(necctl)/cli/selector.c

targets += hex
hex.sources := $(lib) $(necctl)/frame/hex.c $(necctl)/frame/notation.c

targets += explain
explain.sources := $(lib) $(wildcard $(necctl)/frame/explain*.c)

targets += reply
reply.sources := $(lib)

targets += command
command.sources := $(lib)

targets += config
config.sources := $(lib) $(addprefix $(necctl)/,cli/options.c cli/selector.c host/config.c)

targets += profile
profile.sources := $(lib) \
	$(addprefix $(necctl)/profile/,profile.c profile_parse.c profile_write.c quotes.c \
	semicolon.c)
profile.packages := inih
