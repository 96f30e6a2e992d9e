/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Decoding replies. Each function expects a reply that matched its request with NECMON_MATCH_OK. On
 * any other it is memory-safe, but its result means nothing.
 */
#ifndef NECMON_REPLY_H
#define NECMON_REPLY_H

#include "codec/match.h"

/* Room for a model name or a serial number, and for any diagnosis in words; both with the NUL. */
#define NECMON_TEXT_SIZE      65
#define NECMON_DIAGNOSIS_SIZE 1024

#define NECMON_FAULT_FAN1      0x80
#define NECMON_FAULT_NO_SIGNAL 0xb0

/* The reply to a get, a set or a read of the power mode. */
struct necmon_param {
	u16 value; /* after a set, only an echo of the request */
	u16 max;
	bool momentary; /* the parameter is an action, not a setting */
};

/* The fault codes in a self diagnosis: a bit for each. */
struct necmon_diagnosis {
	u8 bits[32];
};

struct necmon_param necmon_reply_param(const struct necmon_msg *reply);

/* Return: the mode that the reply to a power command names. */
static inline int necmon_reply_power_echo(const struct necmon_msg *reply)
{
	return necmon_msg_field(reply, strlen("00C203D6"), 4);
}

/* Whether the reply to a get tells a maximum. Some displays send 0, or less than the value. */
static inline bool necmon_param_has_max(struct necmon_param param)
{
	return param.max && param.max >= param.value;
}

/* Whether a value is too high for the maximum in a reply, where 0 is no maximum. */
static inline bool necmon_is_above_max(int value, u16 max)
{
	return max && value > max;
}

/* Converts a value of parameter 02-79, which is in signed half degrees Celsius. */
int necmon_millidegrees(u16 value);

/*
 * Reduces a display's text to printable ASCII: white space around it is dropped, a NUL after its
 * start ends it, and other unprintable bytes become '?'. @size is at least 1.
 */
void necmon_text_clean(const u8 *bytes, size_t count, char *text, size_t size);

/* Decodes a model name or a serial number into %NECMON_TEXT_SIZE bytes at @text. */
void necmon_reply_text(const struct necmon_msg *reply, char *text);

/* Formats a timing report as the horizontal and the vertical frequency in Hz: "47770 60.00". */
void necmon_timing_format(const struct necmon_msg *reply, char *text, size_t size);

void necmon_reply_diagnosis(const struct necmon_msg *reply, struct necmon_diagnosis *diagnosis);

static inline bool necmon_diagnosis_has(const struct necmon_diagnosis *diagnosis, u8 code)
{
	return diagnosis->bits[code / 8] & BIT(code % 8);
}

/* Return: the name of a fault code, as "fan1"; or NULL. */
const char *necmon_fault_name(unsigned int code);

/* Formats it as "ok" or "fan1 no_signal". A code that has no name appears in decimal. */
void necmon_diagnosis_format(const struct necmon_diagnosis *diagnosis, char *text, size_t size);

#endif
