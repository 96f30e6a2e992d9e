/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The texts that a display only reports. Each formatter is safe on any message, and returns printable
 * ASCII, or an empty text if the body does not hold the value.
 */
#ifndef NECCTL_REPLY_H
#define NECCTL_REPLY_H

#include "controls/control.h"

/* An input by name, or by its number if it has none. */
const char *reply_input_name(u8 code);

/* The text from @offset up to a NUL or the end. */
const char *reply_text(const struct necmon_msg *msg, unsigned int offset);

/* A model name or a serial number. */
const char *reply_identity(const struct necmon_msg *msg);

/* The version in a reply to either firmware command. */
const char *reply_firmware(const struct necmon_msg *msg);

/* The address in a reply to either MAC address command, as "00:25:5c:00:00:01". */
const char *reply_mac(const struct necmon_msg *msg);

/* The IPv4 or IPv6 address in a reply. */
const char *reply_ip(const struct necmon_msg *msg);

/* The list of inputs, as "displayport hdmi hdmi2". */
const char *reply_inputs(const struct necmon_msg *msg);

/* What is selected for copying along a chain, in hex. */
const char *reply_copy_selection(const struct necmon_msg *msg);

/* The piece of the capabilities string in a reply. */
const char *reply_capabilities(const struct necmon_msg *msg);

/* The firmware version in a capabilities string, if that has got so far. */
const char *reply_capabilities_version(const char *capabilities);

/* A timing report, as "47.77 kHz, 60.00 Hz, sync H+ V-, unstable". */
const char *reply_signal(const struct necmon_msg *msg);

/* Whether a timing report has no frequency, or one out of range, which is how some say "none". */
bool reply_lacks_signal(const struct necmon_msg *msg);

/* A code of the self diagnosis, as "fan 1 has failed". */
const char *reply_fault(unsigned int code);

/* A self diagnosis, as "fan 1 has failed; there is no signal". */
const char *reply_health(const struct necmon_msg *msg);

/* For a row's @read_text: these take several requests, or other ones in each generation. */
int reply_read_capabilities(const struct monitor *monitor, const struct control *control, u32 flags,
			    const char **text);
int reply_read_firmware(const struct monitor *monitor, const struct control *control, u32 flags,
			const char **text);
int reply_read_mac(const struct monitor *monitor, const struct control *control, u32 flags,
		   const char **text);

#endif
