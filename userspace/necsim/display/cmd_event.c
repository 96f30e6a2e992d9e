// SPDX-License-Identifier: GPL-2.0
/* The commands for the later kind of schedule, in which each entry switches either on or off. */
#include "display/cmd.h"

/* The bytes of an event. */
enum {
	EVENT_ACTION,
	EVENT_INPUT = 3,
	EVENT_TYPE = 5,
	EVENT_PICTURE_MODE,
	EVENT_ORDER = 10,
};

#define TYPE_WEEKLY  BIT(1)
#define TYPE_ENABLED BIT(2)
#define TYPE_DATE    BIT(6)

/* On the line, an event has its number in front and padding behind. */
#define PADDING		"000000"
#define LONG_FORM_BYTES (1 + EVENT_SIZE + 3)

static u8 *requested_event(const struct exchange *ex)
{
	unsigned int number = ex->args[0];

	return number < ex->display->model->generation->events ? ex->display->events[number].bytes :
								 NULL;
}

static enum response event_read(struct exchange *ex)
{
	const u8 *event = requested_event(ex);

	if (!event)
		return RESPONSE_NULL;
	message_put_pair(ex->reply, ex->args[0]);
	message_put_pairs(ex->reply, event, EVENT_SIZE);
	message_put_string(ex->reply, PADDING);
	return RESPONSE_REPLY;
}

static bool is_valid(const struct model *model, const u8 *event)
{
	static const u8 highest[EVENT_SIZE] = {
		2, 24, 60, 0xff, 0x7f, 0x7f, 0xff, 100, 13, 32, 30
	};
	u8 repeat = event[EVENT_TYPE] & ~TYPE_ENABLED;

	if (model_is(model, M751) && repeat != TYPE_WEEKLY && repeat != TYPE_DATE)
		return false;
	if (event[EVENT_INPUT] && !model_has_input(model, event[EVENT_INPUT]))
		return false;
	return event[EVENT_ACTION] && cmd_within(event, highest, EVENT_SIZE);
}

/* The short form lacks the order. */
static enum response event_write(struct exchange *ex)
{
	bool is_short = ex->arg_count < LONG_FORM_BYTES, ok;
	u8 *stored = requested_event(ex), event[EVENT_SIZE] = { 0 };

	if (!is_short && ex->display->event_form == EVENT_FORM_SHORT)
		return RESPONSE_NULL;
	memcpy(event, ex->args + 1, EVENT_SIZE - is_short);
	if (model_is(ex->display->model, M_SERIES)) {
		event[EVENT_PICTURE_MODE] = 0;
		event[EVENT_ORDER] = 0;
	}
	ok = stored && is_valid(ex->display->model, event);
	if (ok)
		memcpy(stored, event, EVENT_SIZE);
	return cmd_acknowledge(ex, ok);
}

static enum response event_enable(struct exchange *ex)
{
	u8 *event = requested_event(ex), enable = ex->args[1];
	bool ok = event && enable <= 1;

	if (ok)
		event[EVENT_TYPE] = (event[EVENT_TYPE] & ~TYPE_ENABLED) |
				    (enable ? TYPE_ENABLED : 0);
	return cmd_acknowledge(ex, ok);
}

static enum response enabled_read(struct exchange *ex)
{
	u8 mask[2] = { 0 };

	for (size_t i = 0; i < 8 * sizeof(mask); i++) {
		if (ex->display->events[i].bytes[EVENT_TYPE] & TYPE_ENABLED)
			mask[i / 8] |= BIT(i % 8);
	}
	message_put_pairs(ex->reply, mask, sizeof(mask));
	return RESPONSE_REPLY;
}

const struct cmd cmd_event_table[] = {
	{ "C23D", "C33D", .handle = event_read, .args = 1, .only = FROM_G4 },
	{ "C23E", "C33E", .handle = event_write, .args = LONG_FORM_BYTES - 1, .optional = 1,
	  .only = FROM_G4 },
	{ "C23F", "C33F", .handle = event_enable, .args = 2, .only = G4 },
	{ "CA0E00", "CB0E00", .handle = enabled_read, .only = M751 },
	{},
};
