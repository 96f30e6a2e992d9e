/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The smaller commands: their codes, and what their bodies say. Pure. Each function is safe on any
 * message, and returns only printable ASCII; or an empty text if the body does not hold the thing.
 */
#ifndef NECMON_LIB_BODY_H
#define NECMON_LIB_BODY_H

#include "lib/text.h"

extern const struct necmon_name key_names[];
extern const struct necmon_name lock_states[];

/* The asset text is read and written in pieces. */
#define ASSET_SIZE  64
#define ASSET_PIECE 32

/**
 * body_text() - the rest of a body, as text
 * @msg: the message
 * @offset: where the text starts; it ends at a NUL
 *
 * Return: the text.
 */
struct text body_text(const struct necmon_msg *msg, unsigned int offset);

struct text body_identity(const struct necmon_msg *msg);

/**
 * body_channel() - the TV channel in a request or a reply
 * @msg: the message
 *
 * Return: as "7.1".
 */
struct text body_channel(const struct necmon_msg *msg);

/**
 * body_firmware() - the version in a reply to either firmware command
 * @msg: the reply
 *
 * Return: the version.
 */
struct text body_firmware(const struct necmon_msg *msg);

/**
 * body_mac() - the address in a reply to either MAC address command
 * @msg: the reply
 *
 * Return: as "00:25:5c:00:00:01".
 */
struct text body_mac(const struct necmon_msg *msg);

/**
 * body_signal() - a timing report in words
 * @msg: the reply
 *
 * Return: as "47.77 kHz, 60.00 Hz, sync H+ V-, unstable".
 */
struct text body_signal(const struct necmon_msg *msg);

/**
 * body_health() - a self diagnosis in words
 * @msg: the reply
 *
 * Return: as "fan 1 has failed; there is no signal".
 */
struct text body_health(const struct necmon_msg *msg);

#endif
