/* SPDX-License-Identifier: GPL-2.0 */
/* The keys of the remote control. */
#ifndef NECSIM_KEYS_H
#define NECSIM_KEYS_H

#include "respond.h"

/**
 * key_press() - record a key, and act on it if it is for power, sound or an input
 * @display: the display
 * @key: the key's code
 *
 * Return: %RESPONSE_SLOW if that leaves the display busy, else %RESPONSE_REPLY.
 */
enum response key_press(struct display *display, u8 key);

#endif
