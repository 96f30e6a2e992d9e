// SPDX-License-Identifier: GPL-2.0
#include "fake_display.h"

#define BODY_SIZE 17

static bool is_command(const struct necmon_msg *msg, const char *start)
{
	return msg->type == 'A' && !strncmp((const char *)msg->body, start, strlen(start));
}

static bool is_within(const struct fake_display *display, unsigned int ms)
{
	return display->slow_at && fx_now() < ktime_add_ms(display->slow_at, ms);
}

bool fake_is_busy(const struct fake_display *display)
{
	return is_within(display, display->silent_ms + display->null_ms);
}

/* These fill in the reply's body, unless it is NULL. Return: whether the operation was slow. */

static bool obey_command(struct fake_display *display, const struct necmon_msg *msg, char *body)
{
	if (is_command(msg, "01D6")) {
		snprintf(body, BODY_SIZE, "0200D6000004%04X", display->power);
	} else if (is_command(msg, "C203D6")) {
		display->power = test_number(msg->body + 6);
		snprintf(body, BODY_SIZE, "00C203D6%04X", display->power);
		return true;
	} else if (is_command(msg, "C210") && display->power == FAKE_ON) {
		display->keys++;
		snprintf(body, BODY_SIZE, "C310%04X", test_number(msg->body + 4));
	}
	return false;
}

static bool obey_parameter(struct fake_display *display, const struct necmon_msg *msg, char *body)
{
	unsigned int opcode = test_number(msg->body);
	unsigned int *value = opcode == 0x0060 ? &display->input : &display->level;

	if (display->power != FAKE_ON) {
		if (display->standby == FAKE_REFUSES)
			snprintf(body, BODY_SIZE, "01%04X0000000000", opcode);
		return false;
	}
	if (msg->type == 'E')
		*value = test_number(msg->body + 4);
	snprintf(body, BODY_SIZE, "00%04X00FFFF%04X", opcode, *value);
	return msg->type == 'E' && opcode == 0x0060;
}

void fake_respond(struct kunit *test, struct fake_display *display, unsigned int id,
		  const struct necmon_msg *msg, unsigned int ms)
{
	char body[BODY_SIZE] = "";
	bool slow = false;

	if (display->dead || is_within(display, display->silent_ms) ||
	    (display->power != FAKE_ON && display->standby == FAKE_SILENT &&
	     !is_command(msg, "C203D60001")))
		return;
	if (!fake_is_busy(display) || (display->tells_power && is_command(msg, "01D6")))
		slow = (msg->type == 'A' ? obey_command : obey_parameter)(display, msg, body);
	if (slow)
		display->slow_at = fx_now();
	if (!(slow && display->mute))
		fx_reply_after(test, ms, 0x40 + id, *body ? msg->type + 1 : 'B',
			       *body ? body : "BE");
}
