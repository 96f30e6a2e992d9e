/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The smaller commands: their codes, and what their bodies say. Pure. Each function is safe on any
 * message, and returns only printable ASCII; or an empty text if the body does not hold the thing.
 */
#ifndef NECMON_LIB_BODY_H
#define NECMON_LIB_BODY_H

#include "lib/text.h"

#define CMD_SAVE	  "0C"
#define CMD_TIMING	  "07"
#define CMD_POWER_STATUS  "01D6"
#define CMD_POWER_CONTROL "C203D6"
#define CMD_DIAGNOSIS	  "B1"
#define CMD_SERIAL	  "C216"
#define CMD_MODEL	  "C217"
#define CMD_ASSET_READ	  "C00B"
#define CMD_ASSET_WRITE	  "C00E"
#define CMD_LOCK	  "C21D"
#define CMD_CHANNEL_READ  "C22C"
#define CMD_CHANNEL_WRITE "C22D"
#define CMD_KEY		  "C210"
#define CMD_FIRMWARE	  "CA0200"
#define CMD_FIRMWARE_M	  "C03F"
#define CMD_MAC		  "C22A02"
#define CMD_MAC_M	  "C22000"

/* Where most bodies go on, behind their code. */
#define BODY_FIELDS 4

#define ASSET_SIZE  64
#define ASSET_PIECE 32

extern const struct necmon_name key_names[];
extern const struct necmon_name lock_states[];

/**
 * body_text() - the rest of a body, as text
 * @msg: the message
 * @offset: where the text starts; it ends at a NUL
 *
 * Return: the text.
 */
struct text body_text(const struct necmon_msg *msg, unsigned int offset);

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
