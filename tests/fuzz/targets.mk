# SPDX-License-Identifier: GPL-2.0
# The fuzz targets. Target NAME is NAME_fuzz.c, linked with NAME.sources and with the pkg-config
# packages in NAME.packages. It starts from NAME.seeds: an input a line, with the escapes of
# printf's %b; lines that start with # are comments.

codec := $(wildcard $(top)/driver/codec/*.c)
controls := $(top)/driver/model/controls.c $(top)/driver/model/values.c

targets += frame
frame.sources := $(codec)

targets += message
message.sources := $(codec)

targets += value
value.sources := $(codec) $(controls)
