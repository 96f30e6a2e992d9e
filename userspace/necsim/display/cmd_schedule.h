/* SPDX-License-Identifier: GPL-2.0 */
/* The clock and schedule commands. Each completes a reply and returns what came of it. */
#ifndef NECSIM_DISPLAY_CMD_SCHEDULE_H
#define NECSIM_DISPLAY_CMD_SCHEDULE_H

#include "display/cmd.h"

/* Bytes in the arguments of the commands that write. */
#define CLOCK_BYTES	    7
#define OLD_SCHEDULE_BYTES  8
#define LONG_SCHEDULE_BYTES 16

enum response clock_read(struct exchange *exchange);
enum response clock_write(struct exchange *exchange);
enum response schedule_read(struct exchange *exchange);
enum response schedule_write(struct exchange *exchange);
enum response schedule_read_old(struct exchange *exchange);
enum response schedule_write_old(struct exchange *exchange);
enum response schedule_enable(struct exchange *exchange);

#endif
