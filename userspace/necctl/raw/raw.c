// SPDX-License-Identifier: GPL-2.0
/*
 * raw: check, explain and send a frame that the user wrote out, in any of the ways in which manuals,
 * programs and control systems write bytes.
 */
#include "raw/raw.h"

#include "base/buses.h"
#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "controls/control.h"
#include "raw/explain.h"
#include "subcommands.h"

#define SOH	    0x01
#define ETX	    0x03
#define CR	    0x0d
#define AT_LENGTH   5
#define HEADER_SIZE 7
#define TAIL_SIZE   2

#define SEPARATORS " \t\r\n,;:-\"'[]{}()"
#define JOINERS	   "+."

/*
 * @NOTATION_HEX: pairs of digits, run together or apart; each may have 0x, $, \x or % before it, or
 *   h after it
 * @NOTATION_TEXT: characters, among which \x01, \001, \r, $01, %01, <01> or <SOH> is one byte
 * @NOTATION_STRINGS: such text in quotes, as in C and Python, with hex between the strings
 * @NOTATION_AMX: likewise, but only single quotes hold text
 */
enum notation {
	NOTATION_HEX,
	NOTATION_TEXT,
	NOTATION_STRINGS,
	NOTATION_AMX,
	NOTATIONS
};

/* A frame that has not been checked yet. */
struct bytes {
	size_t size;
	u8 data[NECMON_FRAME_MAX];
};

/* A shell turns an unquoted \x into x. */
static const char *const prefixes[] = { "0x", "\\x", "x", "$", "%", "&h", "#" };

static const struct necmon_name escapes[] = {
	{ "\\r", '\r' }, { "\\n", '\n' }, { "\\t", '\t' },  { "\\a", '\a' },  { "\\b", '\b' },
	{ "\\f", '\f' }, { "\\v", '\v' }, { "\\\\", '\\' }, { "\\'", '\'' },  { "\\\"", '"' },
	{ "<SOH>", 1 },	 { "<STX>", 2 },  { "<ETX>", 3 },   { "<CR>", '\r' }, { "<LF>", '\n' },
	{ "[SOH]", 1 },	 { "[STX]", 2 },  { "[ETX]", 3 },   { "[CR]", '\r' }, {}
};

/* What may stand before and behind two hex digits within text. */
static const char *const hex_escapes[][2] = {
	{ "\\x", "" },	{ "\\u00", "" }, { "$", "" },  { "%", "" },
	{ "<0x", ">" }, { "<", ">" },	 { "[", "]" }, { "{", "}" },
};

static int append_byte(struct bytes *bytes, int byte, const char **why)
{
	if (bytes->size == sizeof(bytes->data))
		return text_reject(why, "a frame has at most %d bytes", NECMON_FRAME_MAX);
	bytes->data[bytes->size++] = byte;
	return 0;
}

static const char *skip_prefix(const char *at)
{
	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		if (text_after(at, prefixes[i]))
			return at + strlen(prefixes[i]);
	}
	return at;
}

/* Parses one run of hex digits, and advances *@at. */
static int parse_hex(const char **at, struct bytes *bytes, const char **why)
{
	const char *start = *at, *digits = skip_prefix(start), *end;
	size_t count, width;

	/* The 0 of a following 0x is no digit. */
	for (end = digits; isxdigit((u8)*end); end++) {
		if ((end - digits) % 2 == 0 && text_after(end, "0x"))
			break;
	}
	count = end - digits;
	width = count == 1 ? 1 : 2;
	if (!count)
		return text_reject(why, "'%.12s' is not hex; write bytes as 01 30 41, in quotes",
				   start);
	if (count % width)
		return text_reject(why, "'%.*s' has an odd number of hex digits",
				   (int)(end - start), start);
	for (; digits < end; digits += width) {
		if (append_byte(bytes, necmon_hex_get((const u8 *)digits, width), why))
			return -EINVAL;
	}
	*at = end + (tolower((u8)*end) == 'h');
	return 0;
}

/* Returns the next byte of some text. Unlike in C, \x takes two digits and no more. */
static int parse_character(const char **at)
{
	int byte = 0;

	for (size_t i = 0; i < ARRAY_SIZE(hex_escapes); i++) {
		const char *digits = text_after(*at, hex_escapes[i][0]);

		if (digits && isxdigit((u8)digits[0]) && isxdigit((u8)digits[1]) &&
		    text_after(digits + 2, hex_escapes[i][1])) {
			*at = digits + 2 + strlen(hex_escapes[i][1]);
			return necmon_hex_get((const u8 *)digits, 2);
		}
	}
	for (const struct necmon_name *escape = escapes; escape->name; escape++) {
		if (text_after(*at, escape->name)) {
			*at += strlen(escape->name);
			return escape->value;
		}
	}
	if (**at != '\\' || !strspn(*at + 1, "01234567"))
		return (u8)(*at)++[0];
	++*at;
	for (int digits = 0; digits < 3 && **at >= '0' && **at <= '7'; digits++)
		byte = byte * 8 + (*at)++[0] - '0';
	return byte;
}

/* Parses text, and advances *@at past the closing @quote, which may be the NUL. */
static int parse_text(const char **at, char quote, struct bytes *bytes, const char **why)
{
	while (**at != quote) {
		if (!**at)
			return text_reject(why, "a closing %c is missing", quote);
		if (append_byte(bytes, parse_character(at), why))
			return -EINVAL;
	}
	*at += !!quote;
	return 0;
}

/* A line from a program may start with a call, as "port.write(". */
static const char *skip_calls(const char *at)
{
	for (;;) {
		const char *end = at += strspn(at, " ");

		while (isalpha((u8)*end) || *end == '.' || *end == '_')
			end++;
		if (*end != '(' || end - at < 3)
			return at;
		at = end + 1;
	}
}

static int parse_bytes(const char *word, enum notation notation, struct bytes *bytes,
		       const char **why)
{
	static const char *const quotes[NOTATIONS] = {
		[NOTATION_HEX] = "", [NOTATION_STRINGS] = "\"'", [NOTATION_AMX] = "'"
	};
	const char *at = skip_calls(word);
	int err = 0;

	*bytes = (struct bytes){};
	if (notation == NOTATION_TEXT)
		return parse_text(&at, '\0', bytes, why);
	while (*at && !err) {
		/* Python's b'' holds bytes. */
		const char *quote = at + (tolower((u8)*at) == 'b');

		if (*quote && strchr(quotes[notation], *quote)) {
			at = quote + 1;
			err = parse_text(&at, *quote, bytes, why);
		} else if (quote > at && strspn(quote, "\"'") && !bytes->size) {
			at = quote;
		} else if (strchr(SEPARATORS, *at) || (*quotes[notation] && strchr(JOINERS, *at))) {
			at++;
		} else {
			err = parse_hex(&at, bytes, why);
		}
	}
	return err;
}

/* Returns where the header says that the check byte is, or 0 if there is no header. */
static size_t find_end(const struct bytes *bytes)
{
	int length = bytes->size < HEADER_SIZE ? -1 : necmon_hex_get(bytes->data + AT_LENGTH, 2);

	return bytes->data[0] != SOH || length < 2 ? 0 : HEADER_SIZE + length;
}

static int check_framing(const struct bytes *bytes, const char **why)
{
	const u8 *data = bytes->data;
	size_t end = find_end(bytes);
	u8 check;

	if (!end)
		return text_reject(why,
				   "a frame starts with a header such as 01 30 41 30 45 30 41");
	if (bytes->size < end || bytes->size > end + TAIL_SIZE || data[end - 1] != ETX)
		return text_reject(
			why,
			"the header's length makes a frame of %zu bytes, with 03 third from the end; this has %zu",
			end + TAIL_SIZE, bytes->size);
	check = necmon_frame_check(data, end + TAIL_SIZE);
	if (bytes->size > end && data[end] != check)
		return text_reject(why, "the check byte is %02X, but should be %02X", data[end],
				   check);
	if (bytes->size < end + TAIL_SIZE || data[end + 1] != CR)
		return text_reject(why, "the frame should end with 03 %02X 0D", check);
	return 0;
}

/* Runs the driver's parser on @size bytes. @whole is set if they are exactly one valid frame. */
struct matcher {
	struct necmon_parser parser;
	size_t size;
	bool whole;
};

static void on_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct matcher *matcher = (struct matcher *)parser;

	matcher->whole = token == NECMON_TOKEN_FRAME && size == matcher->size;
}

static int check_frame(struct bytes bytes, bool *lacks_cr, struct necmon_msg *msg, const char **why)
{
	struct matcher matcher = { .parser.sink = on_token };
	size_t end = find_end(&bytes);

	/* A log may have taken the CR for the end of its line. */
	if (lacks_cr) {
		*lacks_cr = end && bytes.size == end + 1 && bytes.size < sizeof(bytes.data);
		if (*lacks_cr)
			bytes.data[bytes.size++] = CR;
	}
	if (check_framing(&bytes, why))
		return -EINVAL;
	matcher.size = bytes.size;
	necmon_parser_feed(&matcher.parser, bytes.data, bytes.size);
	if (!matcher.whole)
		return text_reject(
			why,
			"the header should be 01 30, two addresses, a type from 41 to 46, the length and 02");
	*msg = matcher.parser.msg;
	return 0;
}

/* Tries each notation. The error is that of the first one that finds a header, or else of hex. */
int hex_parse(const char *word, bool *lacks_cr, struct necmon_msg *msg, const char **why)
{
	bool has_header = false;

	for (int notation = 0; notation < NOTATIONS; notation++) {
		struct bytes bytes;
		const char *cause;

		if (!parse_bytes(word, notation, &bytes, &cause) &&
		    !check_frame(bytes, lacks_cr, msg, &cause))
			return 0;
		if (notation == NOTATION_HEX || (!has_header && find_end(&bytes)))
			*why = cause;
		has_header = has_header || find_end(&bytes);
	}
	return -EINVAL;
}

const char *hex_format(const struct necmon_msg *msg)
{
	u8 frame[NECMON_FRAME_MAX];
	size_t size = necmon_frame_encode(msg, frame);
	const char *text = "";

	for (size_t i = 0; i < size; i++)
		text_join(&text, " ", "%02X", frame[i]);
	return text;
}

static void report_frame(struct json_object *object, const char *key, const struct necmon_msg *msg)
{
	const char *meaning = explain_frame(msg), *hex = hex_format(msg);

	if (!(necmon_msg_traits(msg) & NECMON_SECRET)) {
		report_string(object, key, hex);
		report_line("%s", hex);
	}
	report_string(object, text_format("%s_meaning", key), meaning);
	report_line("  %s", meaning);
}

static int check_danger(const struct necmon_msg *msg)
{
	int opcode = necmon_msg_opcode(msg), digits = MIN(msg->len - 4, 4);
	struct control control = control_of_opcode(opcode);
	const char *danger;

	if (msg->type != NECMON_SET || opcode < 0)
		return 0;
	/* Some programs send a value of two digits. */
	danger = control_danger(&control, necmon_msg_field(msg, 4, digits));
	if (!danger)
		return 0;
	return fail_usage("this frame sets %s, which %s; add --force if you mean it", control.name,
			  danger);
}

static int exchange_frame(const struct monitor *monitor, const void *context)
{
	const struct necmon_msg *request = context;
	struct necmon_msg reply;
	int err;

	report_frame(report_monitor(monitor), "frame", request);
	err = fail_if(monitor, ipc_command(monitor, request, NECMON_F_RAW, &reply), NULL);
	if (err || (!monitor->id && !reply.len))
		return err;
	report_frame(report_monitor(monitor), "reply", &reply);
	/* One reply to a broadcast says nothing about the other displays. */
	return monitor->id ? fail_if(monitor, explain_outcome(request, &reply), NULL) : 0;
}

static int send_frame(const struct args *args, const struct necmon_msg *request)
{
	struct monitor monitor = { .id = necmon_addr_id(request->dest) };
	struct bus bus;
	int err = buses_find_one(option(args, &opt_bus), &bus);

	if (err)
		return err;
	monitor.bus = bus.number;
	if (!monitor.id && request->dest != NECMON_ADDR_ALL)
		monitor.group = request->dest - NECMON_ADDR_GROUP(0);
	return job_run(&monitor, 1, exchange_frame, request);
}

static void explain_only(const struct necmon_msg *msg, bool lacks_cr)
{
	int id = (int)(necmon_addr_id(msg->dest) ?: necmon_addr_id(msg->source));
	struct json_object *object = report_object();

	if (lacks_cr)
		report_note(
			"the frame lacks its last byte, 0D (CR), without which a display ignores it");
	json_object_object_add(object, "id", json_object_new_int(id));
	report_frame(object, "frame", msg);
}

static const char *join_words(const struct args *args)
{
	char *line, *end;
	size_t size = 1;

	for (int i = 0; i < args->count; i++)
		size += strlen(args->words[i]) + 1;
	line = text_buffer(size);
	end = line;
	for (int i = 0; i < args->count; i++)
		end += sprintf(end, i ? " %s" : "%s", args->words[i]);
	return line;
}

static int raw(const struct args *args)
{
	bool dry_run = option(args, &opt_dry_run), lacks_cr = false;
	struct necmon_msg msg = {};
	const char *why;

	if (hex_parse(join_words(args), dry_run ? &lacks_cr : NULL, &msg, &why))
		return fail_usage("%s", why);
	if (dry_run) {
		explain_only(&msg, lacks_cr);
		return 0;
	}
	if (!necmon_msg_is_request(&msg))
		return fail_usage("this is no request from the host; --dry-run explains it");
	if (!option(args, &opt_force) && check_danger(&msg))
		return -EINVAL;
	return send_frame(args, &msg);
}

const struct subcommand cmd_raw = {
	.name = "raw",
	.usage = "HEX...",
	.summary = "check, explain and send a frame",
	.help = "Check a whole frame, explain it, send it once to the address in it, and explain\n"
		"the reply. Bytes may be run together, or have spaces, commas, 0x, $ or \\x; quote\n"
		"the last two from the shell. Text with escapes is read too, as C, Python and\n"
		"control systems write it. --dry-run needs no port, and explains replies.\n\n"
		"  necctl raw 01 30 41 30 45 30 41 02 30 30 31 30 30 30 35 30 03 70 0D",
	.options = OPTIONS(&opt_bus, &opt_dry_run, &opt_force),
	.min = 1,
	.max = MANY,
	.verbatim = true,
	.run = raw,
};
