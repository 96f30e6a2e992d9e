/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What replies say. Pure. Each function is meant for a reply that fitted its request with
 * NECMON_MATCH_OK, and is memory-safe on any other.
 */
#ifndef NECMON_REPLY_H
#define NECMON_REPLY_H

#include "codec/match.h"

/* Room for a model name or a serial number, and for any diagnosis in words; both with the NUL. */
#define NECMON_TEXT_SIZE      65
#define NECMON_DIAGNOSIS_SIZE 1024

#define NECMON_FAULT_FAN1      0x80
#define NECMON_FAULT_NO_SIGNAL 0xb0

/**
 * struct necmon_param - the reply to a get, a set or a power status read
 * @value: the present value; for a set, only an echo of what was asked
 * @max: the highest value accepted
 * @momentary: the parameter is an action, not a setting
 */
struct necmon_param {
	u16 value;
	u16 max;
	bool momentary;
};

/**
 * struct necmon_diagnosis - the set of codes in a self diagnosis, without "none"
 * @bits: one for each code
 */
struct necmon_diagnosis {
	u8 bits[32];
};

/**
 * necmon_reply_param() - decode the reply to a get, a set or a power status read
 * @reply: the reply
 *
 * Return: its fields.
 */
struct necmon_param necmon_reply_param(const struct necmon_msg *reply);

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

/**
 * necmon_millidegrees() - convert a value of parameter 02-79
 * @value: signed half degrees Celsius
 *
 * Return: thousandths of a degree.
 */
int necmon_millidegrees(u16 value);

/**
 * necmon_text_clean() - reduce a display's text to printable ASCII
 * @bytes: the text; a NUL after its start ends it
 * @count: its size
 * @text: the result, without white space around it; other unprintable bytes become '?'
 * @size: room in @text, at least 1
 */
void necmon_text_clean(const u8 *bytes, size_t count, char *text, size_t size);

/**
 * necmon_reply_text() - decode a model name or a serial number
 * @reply: the reply
 * @text: room for %NECMON_TEXT_SIZE characters
 */
void necmon_reply_text(const struct necmon_msg *reply, char *text);

/**
 * necmon_timing_format() - spell a timing report, as "47770 60.00"
 * @reply: the reply
 * @text: where to
 * @size: room in @text
 */
void necmon_timing_format(const struct necmon_msg *reply, char *text, size_t size);

/**
 * necmon_reply_diagnosis() - decode a self diagnosis
 * @reply: the reply
 * @diagnosis: where to
 */
void necmon_reply_diagnosis(const struct necmon_msg *reply, struct necmon_diagnosis *diagnosis);

/**
 * necmon_diagnosis_has() - look for a code in a diagnosis
 * @diagnosis: the diagnosis
 * @code: the code
 *
 * Return: true if it is there.
 */
static inline bool necmon_diagnosis_has(const struct necmon_diagnosis *diagnosis, u8 code)
{
	return diagnosis->bits[code / 8] & BIT(code % 8);
}

/**
 * necmon_diagnosis_format() - spell a diagnosis, as "ok" or "fan1 no_signal"
 * @diagnosis: the diagnosis; a code with no name is spelled as a decimal number
 * @text: where to
 * @size: room in @text, at least 1
 */
void necmon_diagnosis_format(const struct necmon_diagnosis *diagnosis, char *text, size_t size);

#endif
