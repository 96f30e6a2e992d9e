/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads the body of a request, and builds the body of a reply.
 *
 * Of the driver's codec, necsim uses only the framing. The tests check the driver against necsim,
 * so a mistake in what the driver knows about commands and parameters must not be repeated here.
 */
#ifndef NECSIM_DISPLAY_MESSAGE_H
#define NECSIM_DISPLAY_MESSAGE_H

#include "codec/frame.h"

/* Return: the hex number of up to 7 digits at @offset in the body, or -1 if there is none. */
int message_get_hex(const struct necmon_msg *msg, size_t offset, unsigned int digits);

/* Return: the parameter that a get or set request names, or -1 for any other message. */
int message_get_opcode(const struct necmon_msg *msg);

/* Ignores letter case. */
bool message_starts_with(const struct necmon_msg *msg, const char *prefix);

/* These append to the body, which must have room. A pair is a byte as two hex digits. */
void message_put_hex(struct necmon_msg *msg, unsigned int digits, unsigned int value);
void message_put_pair(struct necmon_msg *msg, u8 byte);
void message_put_pairs(struct necmon_msg *msg, const u8 *bytes, size_t count);
void message_put_raw(struct necmon_msg *msg, const void *bytes, size_t count);
void message_put_string(struct necmon_msg *msg, const char *string);

/* Turns a reply into the NULL message, and keeps its addresses. */
void message_make_null(struct necmon_msg *msg);

#endif
