/* SPDX-License-Identifier: GPL-2.0 */
/* The timer with which a display restarts its Compute Module. */
#ifndef NECSIM_DISPLAY_WATCHDOG_H
#define NECSIM_DISPLAY_WATCHDOG_H

#include "display/display.h"

/* The handlers of 11-9B, and of 11-9E. */
void watchdog_switch(struct display *display, u16 value);
u16 watchdog_get_state(struct display *display);
void watchdog_control(struct display *display, u16 value);

bool watchdog_is_armed(const struct display *display);

/* Return: when it will expire, or %NEVER. */
int64_t watchdog_deadline(struct display *display);

/* Restarts the module, which then has its start-up time. */
void watchdog_expire(struct display *display);

#endif
