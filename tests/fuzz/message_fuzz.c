// SPDX-License-Identifier: GPL-2.0
/*
 * Matching and decoding replies. The input is two requests and a reply, with '|' between them;
 * each is a destination, a source, a type and a body.
 */
#include "codec/reply.h"
#include "fuzz.h"

#define HEADER_SIZE 3

/* The message ends with its body, so that ASan sees any read behind that. */
static struct necmon_msg *take_msg(const u8 **data, const u8 *end)
{
	const u8 *bar = memchr(*data, '|', end - *data);
	size_t size = (bar ?: end) - *data;
	struct necmon_msg *msg;

	if (size < HEADER_SIZE || size > HEADER_SIZE + NECMON_BODY_MAX)
		return NULL;
	msg = malloc(offsetof(struct necmon_msg, body) + size - HEADER_SIZE);
	assert(msg);
	msg->dest = (*data)[0];
	msg->source = (*data)[1];
	msg->type = (*data)[2];
	msg->len = size - HEADER_SIZE;
	memcpy(msg->body, *data + HEADER_SIZE, msg->len);
	*data = bar ? bar + 1 : end;
	return msg;
}

static void check_traits(const struct necmon_msg *request)
{
	unsigned int traits = necmon_msg_traits(request);
	int selector = necmon_selector_set_by(request);

	if (traits & NECMON_READS)
		assert(traits == NECMON_READS && request->type != NECMON_SET);
	assert((traits == NECMON_SELECTS) == (selector >= 0));
	if (selector >= 0)
		assert(necmon_selector_opcode(selector) == necmon_msg_opcode(request) &&
		       necmon_selector_needed_by(request) < 0);
}

/* An accepted parameter reply, written out again from what was decoded, is what came in. */
static void check_param(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	struct necmon_param param = necmon_reply_param(reply);
	char text[32];

	snprintf(text, sizeof(text), "00%.4s%.2s%04X%04X", (const char *)request->body,
		 param.momentary ? "01" : (const char *)reply->body + 6, param.max, param.value);
	assert(reply->len >= 16 && !strncasecmp(text, (const char *)reply->body, 16));
}

/* Return: whether the reply answers the request. */
static bool check_match(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	enum necmon_match match = necmon_reply_match(request, reply);

	if (match == NECMON_MATCH_NONE)
		return false;
	assert(reply->source != '0');
	assert(reply->source == request->dest || request->dest < 0x41 || request->dest > 0xa4);
	assert((match == NECMON_MATCH_NULL) == (reply->type == 'B' && reply->len == 2 &&
						!strncasecmp((const char *)reply->body, "BE", 2)));
	assert(match == NECMON_MATCH_NULL || reply->type == request->type + 1);
	if (match == NECMON_MATCH_OK && request->type != NECMON_COMMAND)
		check_param(request, reply);
	return match == NECMON_MATCH_OK;
}

static void check_text(const struct necmon_msg *reply)
{
	char text[NECMON_TEXT_SIZE], again[NECMON_TEXT_SIZE];
	size_t len;

	necmon_reply_text(reply, text);
	len = strlen(text);
	for (size_t i = 0; i < len; i++)
		assert(text[i] >= ' ' && text[i] <= '~');
	assert(!len || (text[0] != ' ' && text[len - 1] != ' '));
	necmon_text_clean((const u8 *)text, len, again, sizeof(again));
	assert(!strcmp(text, again));
}

/* There is a word for each code, and a small buffer gets the start of the same text. */
static void check_diagnosis(const struct necmon_msg *reply)
{
	char text[NECMON_DIAGNOSIS_SIZE], start[12];
	struct necmon_diagnosis diagnosis;
	unsigned int codes = 0, words = 1;

	necmon_reply_diagnosis(reply, &diagnosis);
	necmon_diagnosis_format(&diagnosis, text, sizeof(text));
	for (size_t i = 0; i < sizeof(diagnosis.bits); i++)
		codes += __builtin_popcount(diagnosis.bits[i]);
	for (const char *gap = strchr(text, ' '); gap; gap = strchr(gap + 1, ' '))
		words++;
	assert(codes ? words == codes && strcmp(text, "ok") != 0 : !strcmp(text, "ok"));
	necmon_diagnosis_format(&diagnosis, start, sizeof(start));
	assert(strlen(start) < sizeof(start) && !strncmp(start, text, sizeof(start) - 1));
}

static void check_messages(const struct necmon_msg *a, const struct necmon_msg *b,
			   const struct necmon_msg *reply)
{
	bool alike = necmon_replies_alike(a, b);
	bool answers_a = check_match(a, reply), answers_b = check_match(b, reply);
	char timing[16];

	assert(alike == necmon_replies_alike(b, a));
	assert(alike || !(answers_a && answers_b));
	assert(alike || !necmon_msg_equal(a, b));
	check_traits(a);
	check_text(reply);
	check_diagnosis(reply);
	necmon_timing_format(reply, timing, sizeof(timing));
	assert(strchr(timing, '.'));
}

static void fuzz(const uint8_t *data, size_t size)
{
	const u8 *end = data + size;
	struct necmon_msg *a = take_msg(&data, end), *b = take_msg(&data, end);
	struct necmon_msg *reply = take_msg(&data, end);

	if (a && b && reply)
		check_messages(a, b, reply);
	free(a);
	free(b);
	free(reply);
}
