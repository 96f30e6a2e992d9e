/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Formatting the bodies of the smaller commands. No I/O. Each function is safe on any message, and
 * returns printable ASCII, or an empty text if the body does not hold the value.
 */
#ifndef NECCTL_REPLY_H
#define NECCTL_REPLY_H

#include "base/ipc.h"
#include "base/text.h"
#include "controls/control.h"

extern const struct necmon_name body_key_names[];
extern const struct necmon_name body_lock_states[];

/* An input by name, or by its number if it has none. */
const char *body_input_name(u8 code);

/* The reverse; -1 if @word is neither. */
int body_input_code(const char *word);

/* The asset text is read and written in pieces. */
#define ASSET_SIZE  64
#define ASSET_PIECE 32

/* The text from @offset up to a NUL or the end. */
const char *body_text(const struct necmon_msg *msg, unsigned int offset);

/* A model name or a serial number. */
const char *body_identity(const struct necmon_msg *msg);

/* The TV channel in a request or a reply, as "7.1". */
const char *body_channel(const struct necmon_msg *msg);

/* The version in a reply to either firmware command. */
const char *body_firmware(const struct necmon_msg *msg);

/* The address in a reply to either MAC address command, as "00:25:5c:00:00:01". */
const char *body_mac(const struct necmon_msg *msg);

/* The IPv4 or IPv6 address in a reply. */
const char *body_ip(const struct necmon_msg *msg);

/* The list of inputs, as "displayport hdmi hdmi2". */
const char *body_inputs(const struct necmon_msg *msg);

/* The numbers of the enabled events, as "1 2 10"; or "none". */
const char *body_enabled_events(const struct necmon_msg *msg);

/* What is selected for copying along a chain, in hex. */
const char *body_copy_selection(const struct necmon_msg *msg);

/* A piece of the capabilities string has at most so many characters, and the last has fewer. */
#define CAPABILITIES_PIECE 32

/* Appends the piece in a reply to @text. Returns whether another follows. */
bool body_add_capabilities(const struct necmon_msg *msg, const char **text);

/* The firmware version in a capabilities string, if that has got so far. */
const char *body_capabilities_version(const char *capabilities);

/* A timing report, as "47.77 kHz, 60.00 Hz, sync H+ V-, unstable". */
const char *body_signal(const struct necmon_msg *msg);

/* A self diagnosis, as "fan 1 has failed; there is no signal". */
const char *body_health(const struct necmon_msg *msg);

/*
 * Reading the texts that each generation gives in its own way: the firmware version, the MAC
 * address and the capabilities string.
 */

bool identity_io_serves(const struct control *control);

/* As control_io_read(). */
int identity_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		     const char **text);

#endif
