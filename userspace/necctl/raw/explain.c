// SPDX-License-Identifier: GPL-2.0
#include "raw/explain.h"

#include "base/request.h"
#include "clock/clock.h"
#include "codec/match.h"
#include "codec/notice.h"
#include "controls/asset.h"
#include "controls/command.h"
#include "controls/lock.h"
#include "controls/remote.h"
#include "controls/reply.h"
#include "playlog/playlog.h"
#include "schedule/program.h"

static bool is_reply_to(const struct necmon_msg *msg, enum necmon_wire command,
			struct necmon_msg *request)
{
	struct necmon_msg reply = *msg;

	reply.source = NECMON_ADDR_ID(1);
	necmon_msg_command(request, reply.source, command);
	return command && necmon_reply_match(request, &reply) == NECMON_MATCH_OK;
}

/* @control may have some selection already, which stands for any. */
static struct control select_as_in(const struct control *whole, const struct control *control,
				   const struct necmon_msg *msg)
{
	unsigned int selection = control->selection ? command_selection(control, msg) : 0;

	return selection && selection <= UINT8_MAX ? control_select(whole, selection) : *whole;
}

static const char *explain_request(const struct control *whole, const struct control *control,
				   const struct necmon_msg *msg)
{
	struct control named = select_as_in(whole, control, msg);
	enum necmon_wire command = necmon_msg_wire(msg);
	struct payload value;

	if (command && command == control->spec.read)
		return text_format("report %s", named.name);
	if (!command || !control->row->form || !command_decode_write(&named, msg, &value))
		return "";
	if (control->row->access == RUN_ONLY)
		return text_format("run %s", named.name);
	return text_format("set %s to %s", named.name,
			   *command_format(&named, &value) ? command_format(&named, &value) :
							     "(unreadable)");
}

static const char *explain_reply(const struct control *whole, const struct control *control,
				 const struct necmon_msg *msg, bool *refused)
{
	struct control named = select_as_in(whole, control, msg);
	bool is_read = false;
	struct necmon_msg request;
	struct payload value;

	if (is_reply_to(msg, control->spec.read, &request)) {
		int err = control->row->form ? command_decode_reply(&named, msg, &value) : -EBADMSG;

		if (!err)
			return text_format("%s is %s", named.name, command_format(&named, &value));
		if (control->row->format && *control->row->format(msg))
			return text_format("%s is %s", whole->name, control->row->format(msg));
		*refused = err == -EOPNOTSUPP;
		is_read = true;
	}
	/* One write is answered with the code of its read. */
	if (is_reply_to(msg, control->spec.write, &request) &&
	    request_reply_status(&request, msg) >= 0) {
		*refused = request_reply_status(&request, msg);
		return text_format("%s %s", control_is_action(whole) ? "running" : "setting",
				   whole->name);
	}
	return is_read ?
		       text_format("reporting %s%s", whole->name, *refused ? "" : " (unreadable)") :
		       "";
}

static const char *explain(const struct control *whole, const struct control *control,
			   const struct necmon_msg *msg, bool *refused)
{
	return msg->type == NECMON_COMMAND ? explain_request(whole, control, msg) :
					     explain_reply(whole, control, msg, refused);
}

/* From the catalog; empty if it is about no control. Sets @refused for a reply that says no. */
static const char *explain_control(const struct necmon_msg *msg, bool *refused)
{
	struct control whole, one;
	const char *text = "";

	*refused = false;
	for (size_t at = 0; !*text && control_next(&at, &whole);) {
		if (!whole.row->read && !whole.row->write)
			continue;
		one = control_select(&whole, 1);
		if (!(whole.row->traits & ENTRIES))
			text = explain(&whole, &whole, msg, refused);
		if (!*text && whole.row->traits & (ENTRIES | BY_INPUT))
			text = explain(&whole, &one, msg, refused);
	}
	return text;
}

/* The formatters get the offset of their field, and return an empty text if it is unreadable. */

static const char *format_name(const struct necmon_name *names, int value)
{
	if (value < 0)
		return "";
	return text_name(names, value) ?: text_format("0x%02X", value);
}

static const char *format_power(const struct necmon_msg *msg, unsigned int at)
{
	return format_name(control_named("power_mode").spec.names, necmon_msg_field(msg, at, 4));
}

static const char *format_key(const struct necmon_msg *msg, unsigned int at)
{
	return format_name(remote_keys, necmon_msg_field(msg, at, 4));
}

static const char *format_lock(const struct necmon_msg *msg, unsigned int at)
{
	return format_name(lock_states, necmon_msg_field(msg, at, 2));
}

static const char *format_clock(const struct necmon_msg *msg, unsigned int at)
{
	struct tm time;

	return clock_decode(msg, at, &time) ? clock_format(&time) : "";
}

static const char *format_program_number(const struct necmon_msg *msg, unsigned int at)
{
	int program = necmon_msg_field(msg, at, 2), on = necmon_msg_field(msg, at + 2, 2);

	if (program < 0)
		return "";
	return text_format("%d%s", program + 1, on < 0 ? "" : on ? ": enabled" : ": disabled");
}

static const char *format_any_program(const struct necmon_msg *msg, unsigned int at, bool old_form)
{
	struct schedule schedule;
	unsigned int program = schedule_decode(msg, at, old_form, &schedule);

	return program ? text_format("%u: %s", program, schedule_format(&schedule)) : "";
}

static const char *format_program(const struct necmon_msg *msg, unsigned int at)
{
	return format_any_program(msg, at, false);
}

static const char *format_old_program(const struct necmon_msg *msg, unsigned int at)
{
	return format_any_program(msg, at, true);
}

static const char *format_quoted(const struct necmon_msg *msg, unsigned int at)
{
	return text_format("\"%s\"", reply_text(msg, at));
}

static const char *format_asset_write(const struct necmon_msg *msg, unsigned int at)
{
	int offset = necmon_msg_field(msg, at, 2);

	if (offset != 0 && offset != ASSET_PIECE)
		return "";
	return text_format("%s the asset text with %s", offset ? "continue" : "start",
			   format_quoted(msg, at + 2));
}

static const char *format_identity(const struct necmon_msg *msg)
{
	return text_format("\"%s\"", reply_identity(msg));
}

static const char *format_capabilities(const struct necmon_msg *msg)
{
	return text_format("\"%s\"", reply_capabilities(msg));
}

static const char *format_size(const struct necmon_msg *msg, unsigned int at)
{
	int columns = necmon_msg_field(msg, at, 2), rows = necmon_msg_field(msg, at + 2, 2);

	return columns < 0 || rows < 0 ? "" : text_format("%dx%d", columns, rows);
}

static const char *format_progress(const struct necmon_msg *msg, unsigned int at)
{
	static const struct necmon_name phases[] = {
		{ "idle", 0 },		 { "searching", 1 },
		{ "done searching", 2 }, { "assigning addresses", 3 },
		{ "done", 4 },		 {}
	};
	int found = necmon_msg_field(msg, at + 2, 2);

	if (found < 0)
		return "";
	return text_format("%s, with %d displays",
			   format_name(phases, necmon_msg_field(msg, at, 2)), found);
}

static const char *format_log_mode(const struct necmon_msg *msg, unsigned int at)
{
	return format_name(playlog_modes, necmon_msg_field(msg, at, 2));
}

static const char *format_range(const struct necmon_msg *msg, unsigned int at)
{
	int first = necmon_msg_field(msg, at, 4), last = necmon_msg_field(msg, at + 4, 4);

	return first < 0 || last < 0 ? "" : text_format("%d to %d", first, last);
}

static const char *format_log_status(const struct necmon_msg *msg)
{
	static const char *const errors[] = { "", ", and has overflowed", ", and has a fault" };
	struct playlog_status status;

	if (!playlog_decode_status(msg, &status))
		return "";
	return text_format("%s, with %u of %u records%s", status.running ? "running" : "stopped",
			   status.used, status.capacity, errors[status.error]);
}

static const char *format_record(const struct necmon_msg *msg)
{
	struct playlog_record record;
	const char *text;

	if (playlog_decode_record(msg, &record))
		return "";
	text = text_format("%u", record.number);
	for (int i = 0; i < PLAYLOG_COLUMNS; i++)
		text_add(&text, "%s %s %s", i ? "," : ":", playlog_column_names[i],
			 record.cells[i]);
	return text;
}

/*
 * How to explain a request or a reply.
 * @words: what it means. If NULL, @detail gives the whole explanation, or none.
 * @head: for a reply, how its body starts, if the codec's row does not say so or says less; it is
 *   written in the same way
 * @detail: formats what follows that start
 * @body: or else formats the detail from the whole body
 */
struct phrase {
	const char *words;
	const char *head;
	const char *(*detail)(const struct necmon_msg *msg, unsigned int at);
	const char *(*body)(const struct necmon_msg *msg);
};

/*
 * A command's request, its reply, and what it means if the reply repeats the request's code. A
 * command without a row is explained from the catalog, or else as unknown; it is still sent.
 */
/* clang-format off */
static const struct {
	enum necmon_wire wire;
	struct phrase request, reply, echo;
} commands[] = {
	{ NECMON_WIRE_POWER_STATUS, .request = { "report the power mode" },
	  .reply = { "the power mode is", .head = "02rrD6000004", .detail = format_power } },
	{ NECMON_WIRE_TIMING, .request = { "report the signal's timing" },
	  .reply = { "the signal is", .body = reply_signal } },
	{ NECMON_WIRE_SAVE, .request = { "save the settings" },
	  .reply = { "saving the settings" } },
	{ NECMON_WIRE_DIAGNOSIS, .request = { "report the self diagnosis" },
	  .reply = { "the self diagnosis says:", .body = reply_health } },
	{ NECMON_WIRE_ASSET_READ, .request = { "report a piece of the asset text" },
	  .reply = { "the asset text has", .detail = format_quoted } },
	{ NECMON_WIRE_ASSET_WRITE, .request = { .detail = format_asset_write },
	  .reply = { "writing the asset text", .head = "rrC00E" } },
	{ NECMON_WIRE_FIRMWARE_M, .request = { "report the firmware version" },
	  .reply = { "the firmware is", .body = reply_firmware } },
	{ NECMON_WIRE_POWER_CONTROL, .request = { "switch the power", .detail = format_power },
	  .reply = { "switching the power", .detail = format_power } },
	{ NECMON_WIRE_KEY, .request = { "press the remote-control key", .detail = format_key },
	  .reply = { "pressing the key", .head = "C310", .detail = format_key },
	  .echo = { "pressing the key", .head = "rrC210", .detail = format_key } },
	{ NECMON_WIRE_CLOCK_READ, .request = { "report the clock" },
	  .reply = { "the clock shows", .detail = format_clock } },
	{ NECMON_WIRE_CLOCK_WRITE, .request = { "set the clock to", .detail = format_clock },
	  .reply = { "setting the clock to", .head = "C312rr", .detail = format_clock } },
	{ NECMON_WIRE_SCHEDULE_READ_OLD,
	  .request = { "report, in the old form, schedule", .detail = format_program_number },
	  .reply = { "schedule", .detail = format_old_program } },
	{ NECMON_WIRE_SCHEDULE_WRITE_OLD,
	  .request = { "set, in the old form, schedule", .detail = format_old_program },
	  .reply = { "setting schedule", .head = "C314rr", .detail = format_old_program } },
	{ NECMON_WIRE_SCHEDULE_ENABLE,
	  .request = { "set schedule", .detail = format_program_number },
	  .reply = { "setting schedule", .head = "C315rr", .detail = format_program_number } },
	{ NECMON_WIRE_SERIAL, .request = { "report the serial number" },
	  .reply = { "the serial number is", .body = format_identity } },
	{ NECMON_WIRE_MODEL, .request = { "report the model name" },
	  .reply = { "the model is", .body = format_identity } },
	{ NECMON_WIRE_LOCK,
	  .request = { "set the security lock, with a PIN, to", .detail = format_lock },
	  .reply = { "the security lock is", .head = "C31Drr", .detail = format_lock } },
	{ NECMON_WIRE_MAC_M, .request = { "report the MAC address" },
	  .reply = { "the MAC address is", .body = reply_mac } },
	{ NECMON_WIRE_SCHEDULE_READ,
	  .request = { "report schedule", .detail = format_program_number },
	  .reply = { "schedule", .detail = format_program } },
	{ NECMON_WIRE_SCHEDULE_WRITE, .request = { "set schedule", .detail = format_program },
	  .reply = { "setting schedule", .head = "C322rr", .detail = format_program } },
	{ NECMON_WIRE_MAC_READ, .request = { "report the MAC address" },
	  .reply = { "the MAC address is", .head = "C32Arr02", .body = reply_mac } },
	{ NECMON_WIRE_CHANNEL_READ, .request = { "report the TV channel" },
	  .reply = { "the TV channel is", .body = remote_format_channel },
	  .echo = { "there is no tuner" } },
	{ NECMON_WIRE_CHANNEL_WRITE,
	  .request = { "tune to TV channel", .body = remote_format_channel },
	  .reply = { "tuning to TV channel", .head = "C32D", .body = remote_format_channel },
	  .echo = { "there is no tuner" } },
	{ NECMON_WIRE_FIRMWARE, .request = { "report a firmware version" },
	  .reply = { "the firmware is", .head = "CB02rr", .body = reply_firmware } },
	{ NECMON_WIRE_AUTO_TILE_START,
	  .request = { "start auto tiling, as", .detail = format_size },
	  .reply = { "starting auto tiling", .head = "CB0301rr" } },
	{ NECMON_WIRE_AUTO_TILE_OFF, .request = { "undo auto tiling" },
	  .reply = { "undoing auto tiling", .head = "CB0306rr" } },
	{ NECMON_WIRE_AUTO_TILE_OFF_M, .request = { "undo auto tiling" },
	  .reply = { "undoing auto tiling", .head = "CB0303rr" } },
	{ NECMON_WIRE_AUTO_ID_START, .request = { "start auto ID" },
	  .reply = { "starting auto ID", .head = "CB0A01rr" } },
	{ NECMON_WIRE_AUTO_ID_RESET, .request = { "reset auto ID" },
	  .reply = { "resetting auto ID", .head = "CB0A03rr" } },
	{ NECMON_WIRE_AUTO_ID_SEARCH, .request = { "search the chain for auto ID" },
	  .reply = { "searching the chain", .head = "CB0A05rr" } },
	{ NECMON_WIRE_AUTO_ID_APPLY, .request = { "apply the plan of auto ID" },
	  .reply = { "applying the plan", .head = "CB0A06rr" } },
	{ NECMON_WIRE_AUTO_ID_PROGRESS, .request = { "report how far auto ID is" },
	  .reply = { "auto ID is", .head = "CB0A07rr", .detail = format_progress } },
	{ NECMON_WIRE_AUTO_ID_RESET_M, .request = { "reset auto ID" },
	  .reply = { "resetting auto ID", .head = "CB0A08rr" } },
	{ NECMON_WIRE_SECURITY_WRITE,
	  .request = { "set the security mode, with a PIN, to", .detail = format_lock } },
	{ NECMON_WIRE_PLAYLOG_MODE, .request = { "have proof of play", .detail = format_log_mode },
	  .reply = { "setting the mode of proof of play", .head = "CB1500" } },
	{ NECMON_WIRE_PLAYLOG_NEWEST, .request = { "report the newest record of proof of play" },
	  .reply = { "the newest record is", .head = "CB1501rr", .body = format_record } },
	{ NECMON_WIRE_PLAYLOG_STATUS, .request = { "report the status of proof of play" },
	  .reply = { "proof of play is", .head = "CB1502", .body = format_log_status } },
	{ NECMON_WIRE_PLAYLOG_RECORDS,
	  .request = { "report proof of play, from record", .detail = format_range },
	  .reply = { "record", .head = "CB1503rr", .body = format_record } },
	{ NECMON_WIRE_GAMMA_WRITE, .request = { "write a piece of the gamma table" },
	  .reply = { "writing a piece of the gamma table", .head = "C305" } },
	{ NECMON_WIRE_CAPABILITIES, .request = { "report a piece of the capabilities string" },
	  .reply = { "the capabilities string has", .body = format_capabilities } },
	{ NECMON_WIRE_MODULE_LOCK,
	  .request = { "set the compute module's settings lock, with a PIN" } },
};

/* clang-format on */

/* The phrase for a message, or NULL; the offset of its detail; and whether it is a refusal. */
struct found {
	const struct phrase *phrase;
	unsigned int at;
	bool refused;
};

/*
 * Of several heads that match, a success wins over a refusal, whose "result" may really be the code
 * of another reply. Otherwise the longest wins.
 */
static void try_phrase(const struct necmon_msg *msg, const struct phrase *phrase, const char *head,
		       struct found *found)
{
	enum necmon_match match;
	bool refused;

	if (!head || (!phrase->words && !phrase->detail))
		return;
	match = necmon_msg_match_head(msg, head);
	if (match == NECMON_MATCH_NONE)
		return;
	refused = match == NECMON_MATCH_REFUSED;
	if (!found->phrase || (refused == found->refused ? strlen(head) > found->at : !refused))
		*found = (struct found){ phrase, strlen(head), refused };
}

static struct found find_phrase(const struct necmon_msg *msg)
{
	static const struct phrase null = { "NULL: busy, or it does not know the request" };
	struct found found = {};

	if (msg->type == NECMON_COMMAND_REPLY && necmon_msg_starts_with(msg, "BE"))
		return (struct found){ .phrase = &null };
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const struct phrase *request = &commands[i].request, *reply = &commands[i].reply;
		const struct necmon_wire_cmd *wire = &necmon_wire_cmds[commands[i].wire];

		if (msg->type == NECMON_COMMAND) {
			try_phrase(msg, request, wire->code, &found);
		} else {
			try_phrase(msg, reply, reply->head ?: wire->reply, &found);
			try_phrase(msg, &commands[i].echo, commands[i].echo.head ?: wire->code,
				   &found);
		}
	}
	return found;
}

static const char *explain_notice(const struct necmon_msg *msg)
{
	const char *what = necmon_notice_ends(msg) == NECMON_WIRE_AUTO_ID_START ? "auto ID" :
										  "auto tiling";
	const char *text = text_format("%s has %s", what,
				       necmon_notice_reports_failure(msg) ? "failed" : "ended");

	if (msg->type == NECMON_COMMAND_REPLY && msg->source == NECMON_ADDR_HOST)
		return text_format("the notice of %s is received", what);
	if (necmon_notice_count(msg))
		text_add(&text, ", with %u displays", necmon_notice_count(msg));
	return text;
}

static bool is_refusal(const struct necmon_msg *reply)
{
	struct found found = find_phrase(reply);

	if (!found.phrase)
		explain_control(reply, &found.refused);
	return found.refused;
}

static const char *explain_command(const struct necmon_msg *msg)
{
	struct found found = find_phrase(msg);
	const struct phrase *phrase = found.phrase;
	const char *detail = "";

	if (necmon_notice_ends(msg))
		return explain_notice(msg);
	if (!phrase)
		detail = explain_control(msg, &found.refused);
	if (*detail)
		return text_format("%s%s", found.refused ? "refused: " : "", detail);
	if (phrase && phrase->detail)
		detail = phrase->detail(msg, found.at);
	else if (phrase && phrase->body)
		detail = phrase->body(msg);
	if (!phrase || (!phrase->words && !*detail))
		return text_format("a body of unknown meaning, %s", format_quoted(msg, 0));
	if (!phrase->words)
		return detail;
	if (!*detail && (phrase->detail || phrase->body))
		detail = "(unreadable)";
	return text_format("%s%s%s%s", found.refused ? "refused: " : "", phrase->words,
			   *detail ? " " : "", detail);
}

static const char *format_value(const struct control *control, u16 value)
{
	const char *text = value_format(control, value);
	bool is_plain = !strcmp(text, text_format("%u", value));

	if (control->row->unit)
		text_add(&text, " %s", control->row->unit);
	if (!is_plain)
		text_add(&text, " (%u on the line)", value);
	return text;
}

static const char *explain_parameter(const struct necmon_msg *msg, bool is_reply)
{
	int opcode = necmon_msg_field(msg, is_reply ? 2 : 0, 4);
	int value = necmon_msg_field(msg, is_reply ? 12 : 4, 4);
	struct control control = control_of_opcode(opcode);
	const char *name;

	name = text_format("%s (%02X-%02X)", control.spec.name ?: "an unknown parameter",
			   opcode >> 8 & 0xff, opcode & 0xff);
	if (opcode >= 0 && is_reply && necmon_msg_field(msg, 0, 2) > 0)
		return text_format("%s is unsupported", name);
	if (opcode < 0 || (value < 0 && msg->type != NECMON_GET))
		return text_format("a malformed body, \"%s\"", reply_text(msg, 0));
	if (msg->type == NECMON_GET)
		return text_format("get %s", name);
	if (msg->type == NECMON_SET)
		return text_format("set %s to %s", name, format_value(&control, value));
	return text_format("%s is %s%s; the maximum on the line is %u", name,
			   msg->type == NECMON_SET_REPLY ? "being set to " : "",
			   format_value(&control, value), necmon_reply_param(msg).max);
}

static const char *format_address(u8 address)
{
	if (necmon_addr_id(address))
		return text_format("display %u", necmon_addr_id(address));
	if (address > NECMON_ADDR_HOST && address <= NECMON_ADDR_GROUP(NECMON_GROUP_MAX))
		return text_format("group %c", 'A' + address - NECMON_ADDR_GROUP(1));
	return address == NECMON_ADDR_ALL ? "all displays" : "the host";
}

const char *explain_frame(const struct necmon_msg *msg)
{
	bool is_reply = msg->type != NECMON_COMMAND && msg->type != NECMON_GET &&
			msg->type != NECMON_SET;
	const char *meaning;

	if (msg->type == NECMON_COMMAND || msg->type == NECMON_COMMAND_REPLY)
		meaning = explain_command(msg);
	else
		meaning = explain_parameter(msg, is_reply);
	return text_format("%s %s: %s", is_reply ? "from" : "to",
			   format_address(is_reply ? msg->source : msg->dest), meaning);
}

int explain_outcome(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	enum necmon_match match = necmon_reply_match(request, reply);

	if (match == NECMON_MATCH_NULL)
		return -EBUSY;
	if (match == NECMON_MATCH_REFUSED ||
	    (reply->type == NECMON_COMMAND_REPLY && is_refusal(reply)))
		return -EOPNOTSUPP;
	return match == NECMON_MATCH_OK ? 0 : -EBADMSG;
}
