/* SPDX-License-Identifier: GPL-2.0 */
/* The control channel: a line in, a line out, on standard input and on a Unix socket. */
#ifndef NECSIM_CTL_CHANNEL_H
#define NECSIM_CTL_CHANNEL_H

#include <stdbool.h>

/**
 * channel_open() - take commands until the program ends, or end it with a message
 * @path: where the socket goes, or NULL for none
 * @quit_on_eof: the end of standard input ends the program
 */
void channel_open(const char *path, bool quit_on_eof);

#endif
