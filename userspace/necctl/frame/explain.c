// SPDX-License-Identifier: GPL-2.0
#include "codec/match.h"
#include "frame/explain.h"
#include "lib/body.h"
#include "lib/clock.h"
#include "lib/schedule.h"
#include "lib/value.h"

/* Each of these spells what starts at @at in a body, or returns an empty text. */

static struct text format_name(const struct necmon_name *names, int value)
{
	if (value < 0)
		return (struct text){};
	return text_name(names, value) ? text_format("%s", text_name(names, value)) :
					 text_format("0x%02X", value);
}

static struct text format_power(const struct necmon_msg *msg, unsigned int at)
{
	return format_name(control_named("power_mode").spec.names, necmon_msg_field(msg, at, 4));
}

static struct text format_key(const struct necmon_msg *msg, unsigned int at)
{
	return format_name(key_names, necmon_msg_field(msg, at, 4));
}

static struct text format_lock(const struct necmon_msg *msg, unsigned int at)
{
	return format_name(lock_states, necmon_msg_field(msg, at, 2));
}

static struct text format_clock(const struct necmon_msg *msg, unsigned int at)
{
	struct tm time;

	return clock_decode(msg, at, &time) ? clock_format(&time) : (struct text){};
}

static struct text format_program_number(const struct necmon_msg *msg, unsigned int at)
{
	int program = necmon_msg_field(msg, at, 2), on = necmon_msg_field(msg, at + 2, 2);

	if (program < 0)
		return (struct text){};
	return text_format("%d%s", program + 1, on < 0 ? "" : on ? ": enabled" : ": disabled");
}

static struct text format_any_program(const struct necmon_msg *msg, unsigned int at, bool old_form)
{
	struct schedule schedule;
	unsigned int program = schedule_decode(msg, at, old_form, &schedule);

	return program ? text_format("%u: %s", program, schedule_format(&schedule).s) :
			 (struct text){};
}

static struct text format_program(const struct necmon_msg *msg, unsigned int at)
{
	return format_any_program(msg, at, false);
}

static struct text format_old_program(const struct necmon_msg *msg, unsigned int at)
{
	return format_any_program(msg, at, true);
}

static struct text format_quoted(const struct necmon_msg *msg, unsigned int at)
{
	return text_format("\"%s\"", body_text(msg, at).s);
}

static struct text format_identity(const struct necmon_msg *msg)
{
	struct text text;

	necmon_reply_text(msg, text.s);
	return text_format("\"%s\"", text.s);
}

/**
 * struct phrase - a kind of command or reply
 * @head: the start of its body, as for necmon_msg_match_head()
 * @words: what it means
 * @rest: spells what follows @head, if anything
 * @whole: or spells that from the whole body
 */
struct phrase {
	const char *head;
	const char *words;
	struct text (*rest)(const struct necmon_msg *msg, unsigned int at);
	struct text (*whole)(const struct necmon_msg *msg);
};

static const struct phrase requests[] = {
	{ CMD_SAVE, "save the settings", NULL, NULL },
	{ CMD_TIMING, "report the signal's timing", NULL, NULL },
	{ CMD_POWER_STATUS, "report the power mode", NULL, NULL },
	{ CMD_POWER_CONTROL, "switch the power", format_power, NULL },
	{ CMD_DIAGNOSIS, "report the self diagnosis", NULL, NULL },
	{ CMD_SERIAL, "report the serial number", NULL, NULL },
	{ CMD_MODEL, "report the model name", NULL, NULL },
	{ CMD_ASSET_READ, "report a piece of the asset text", NULL, NULL },
	{ CMD_ASSET_WRITE "00", "start the asset text with", format_quoted, NULL },
	{ CMD_ASSET_WRITE "20", "continue the asset text with", format_quoted, NULL },
	{ CMD_CLOCK_READ, "report the clock", NULL, NULL },
	{ CMD_CLOCK_WRITE, "set the clock to", format_clock, NULL },
	{ CMD_SCHEDULE_READ, "report schedule", format_program_number, NULL },
	{ CMD_SCHEDULE_READ_OLD, "report, in the old form, schedule", format_program_number, NULL },
	{ CMD_SCHEDULE_WRITE, "set schedule", format_program, NULL },
	{ CMD_SCHEDULE_WRITE_OLD, "set, in the old form, schedule", format_old_program, NULL },
	{ CMD_SCHEDULE_ENABLE, "set schedule", format_program_number, NULL },
	{ CMD_LOCK, "set the security lock, with a PIN, to", format_lock, NULL },
	{ "CA0C", "report or set the security mode", NULL, NULL },
	{ "CA1B", "set the compute module's settings lock, with a PIN", NULL, NULL },
	{ CMD_CHANNEL_READ, "report the TV channel", NULL, NULL },
	{ CMD_CHANNEL_WRITE, "tune to TV channel", NULL, body_channel },
	{ CMD_KEY, "press the remote-control key", format_key, NULL },
	{ "CA02", "report a firmware version", NULL, NULL },
	{ CMD_FIRMWARE_M, "report the firmware version", NULL, NULL },
	{ CMD_MAC, "report the MAC address", NULL, NULL },
	{ CMD_MAC_M, "report the MAC address", NULL, NULL },
	{}
};

static const struct phrase replies[] = {
	{ "BE", "NULL: busy, or it does not know the request", NULL, NULL },
	{ "rrC203D6", "switching the power", format_power, NULL },
	{ "rrC00E", "writing the asset text", NULL, NULL },
	{ "02rrD6000004", "the power mode is", format_power, NULL },
	{ "0r0C", "saving the settings", NULL, NULL },
	{ "4E", "the signal is", NULL, body_signal },
	{ "A1", "the self diagnosis says:", NULL, body_health },
	{ "C316", "the serial number is", NULL, format_identity },
	{ "C317", "the model is", NULL, format_identity },
	{ "C10B", "the asset text has", format_quoted, NULL },
	{ "C311", "the clock shows", format_clock, NULL },
	{ "C312rr", "setting the clock to", format_clock, NULL },
	{ "C321", "schedule", format_program, NULL },
	{ "C313", "schedule", format_old_program, NULL },
	{ "C322rr", "setting schedule", format_program, NULL },
	{ "C314rr", "setting schedule", format_old_program, NULL },
	{ "C315rr", "setting schedule", format_program_number, NULL },
	{ "C31Drr", "the security lock is", format_lock, NULL },
	{ "C32C", "the TV channel is", NULL, body_channel },
	{ "C32D", "tuning to TV channel", NULL, body_channel },
	{ CMD_CHANNEL_READ, "there is no tuner", NULL, NULL },
	{ CMD_CHANNEL_WRITE, "there is no tuner", NULL, NULL },
	{ "C310", "pressing the key", format_key, NULL },
	{ "CB02rr", "the firmware is", NULL, body_firmware },
	{ "C13F", "the firmware is", NULL, body_firmware },
	{ "C32Arr02", "the MAC address is", NULL, body_mac },
	{ "C320", "the MAC address is", NULL, body_mac },
	{}
};

static const struct phrase *find_phrase(const struct necmon_msg *msg, bool *refused)
{
	const struct phrase *phrase = msg->type == NECMON_COMMAND ? requests : replies;

	for (; phrase->head; phrase++) {
		enum necmon_match match = necmon_msg_match_head(msg, phrase->head);

		*refused = match == NECMON_MATCH_REFUSED;
		if (match != NECMON_MATCH_NONE)
			return phrase;
	}
	return NULL;
}

static struct text explain_command(const struct necmon_msg *msg)
{
	struct text detail = {};
	bool refused;
	const struct phrase *phrase = find_phrase(msg, &refused);

	if (!phrase)
		return text_format("a body of unknown meaning, %s", format_quoted(msg, 0).s);
	if (phrase->rest)
		detail = phrase->rest(msg, strlen(phrase->head));
	else if (phrase->whole)
		detail = phrase->whole(msg);
	if (!*detail.s && (phrase->rest || phrase->whole))
		detail = text_format("(unreadable)");
	return text_format("%s%s%s%s", refused ? "refused: " : "", phrase->words,
			   *detail.s ? " " : "", detail.s);
}

static struct text format_value(const struct control *control, u16 value)
{
	struct text text = value_format(control, value);
	bool is_plain = !strcmp(text.s, text_format("%u", value).s);

	if (control->row->unit)
		text_add(&text, " %s", control->row->unit);
	if (!is_plain)
		text_add(&text, " (%u on the line)", value);
	return text;
}

static struct text explain_parameter(const struct necmon_msg *msg, bool is_reply)
{
	int opcode = necmon_msg_field(msg, is_reply ? 2 : 0, 4);
	int value = necmon_msg_field(msg, is_reply ? 12 : 4, 4);
	struct control control = control_of_opcode(opcode);
	struct text name;

	name = text_format("%s (%02X-%02X)", control.spec.name ?: "an unknown parameter",
			   opcode >> 8 & 0xff, opcode & 0xff);
	if (opcode >= 0 && is_reply && necmon_msg_field(msg, 0, 2) > 0)
		return text_format("%s is unsupported", name.s);
	if (opcode < 0 || (value < 0 && msg->type != NECMON_GET))
		return text_format("a malformed body, %s", format_quoted(msg, 0).s);
	if (msg->type == NECMON_GET)
		return text_format("get %s", name.s);
	if (msg->type == NECMON_SET)
		return text_format("set %s to %s", name.s, format_value(&control, value).s);
	return text_format("%s is %s%s; the maximum on the line is %u", name.s,
			   msg->type == NECMON_SET_REPLY ? "being set to " : "",
			   format_value(&control, value).s, necmon_reply_param(msg).max);
}

static struct text format_address(u8 address)
{
	if (necmon_addr_id(address))
		return text_format("display %u", necmon_addr_id(address));
	if (address > NECMON_ADDR_HOST && address <= NECMON_ADDR_GROUP(NECMON_GROUP_MAX))
		return text_format("group %c", 'A' + address - NECMON_ADDR_GROUP(1));
	return text_format("%s", address == NECMON_ADDR_ALL ? "all displays" : "the host");
}

struct text explain_frame(const struct necmon_msg *msg)
{
	bool is_reply = msg->type != NECMON_COMMAND && msg->type != NECMON_GET &&
			msg->type != NECMON_SET;
	struct text meaning;

	if (msg->type == NECMON_COMMAND || msg->type == NECMON_COMMAND_REPLY)
		meaning = explain_command(msg);
	else
		meaning = explain_parameter(msg, is_reply);
	return text_format("%s %s: %s", is_reply ? "from" : "to",
			   format_address(is_reply ? msg->source : msg->dest).s, meaning.s);
}

int explain_outcome(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	enum necmon_match match = necmon_reply_match(request, reply);
	bool refused;

	if (match == NECMON_MATCH_NULL)
		return -EBUSY;
	if (match == NECMON_MATCH_REFUSED ||
	    (reply->type == NECMON_COMMAND_REPLY && find_phrase(reply, &refused) && refused))
		return -EOPNOTSUPP;
	return match == NECMON_MATCH_OK ? 0 : -EBADMSG;
}
