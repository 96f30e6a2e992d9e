/* SPDX-License-Identifier: GPL-2.0 */
/* Reads control commands from standard input and a Unix socket, and writes a line for each. */
#ifndef NECSIM_CTL_CHANNEL_H
#define NECSIM_CTL_CHANNEL_H

#include <stdbool.h>

/* @path is the socket, or NULL for none. A failure ends the program with a message. */
void channel_open(const char *path, bool quit_on_eof);

#endif
