/* SPDX-License-Identifier: GPL-2.0 */
/* The keys of the remote control. */
#ifndef NECSIM_DISPLAY_CMD_KEY_H
#define NECSIM_DISPLAY_CMD_KEY_H

#include "display/request.h"

/**
 * key_press() - record a key, and act on it if it is for power, sound or an input
 * @display: the display
 * @key: the key's code
 *
 * Return: %RESPONSE_SLOW if that leaves the display busy, else %RESPONSE_REPLY.
 */
enum response key_press(struct display *display, u8 key);

#endif
