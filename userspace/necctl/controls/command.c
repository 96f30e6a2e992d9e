// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>

#include "base/request.h"
#include "clock/zone.h"
#include "controls/command.h"
#include "controls/control.h"
#include "schedule/event.h"
#include "schedule/holiday.h"

#define WINDOWS 4

/* clang-format off */
#define NAMES(...)	.names = (const struct necmon_name[]){ __VA_ARGS__, {} }
#define LOCK		NAMES({ "unlocked", 0 }, { "locked", 1 })
#define TO(high)	.max = (high)

const struct record_field record_id_plan[] = {
	{ "assign", 1, NAMES({ "ids", 0 }, { "ips", 1 }, { "both", 2 }), .required = true },
	{ "network", 3, TO(UINT8_MAX), .required = true, .dotted = true },
	{ NULL, 1, .initial = 1 },
	{ "first", 1, .min = 1, TO(99), .initial = 1 },
	{}
};

const struct record_field record_key_locks[] = {
	{ "target", 1, NAMES({ "keys", 0 }, { "remote", 1 }, { "both", 2 }), .initial = 2 },
	{ "mode", 1, NAMES({ "unlocked", 0 }, { "custom", 1 }, { "locked", 2 }), .required = true },
	{ "power", 1, LOCK },
	{ "volume", 1, LOCK },
	{ "volume_min", 1, TO(100) },
	{ "volume_max", 1, TO(100), .initial = 100 },
	{ "input", 1, LOCK },
	{}
};

const struct record_field record_pip_layout[] = {
	{ "mode", 1, .like = "pip_mode", TO(UINT8_MAX), .required = true },
	{ "inputs", WINDOWS, .like = "input", TO(UINT8_MAX) },
	{ "sizes", WINDOWS, TO(UINT8_MAX) },
	{ "aspects", WINDOWS, .like = "pip_aspect", TO(UINT8_MAX) },
	{ "x", WINDOWS, TO(UINT8_MAX) },
	{ "y", WINDOWS, TO(UINT8_MAX) },
	{}
};

const struct record_field record_tile_layout[] = {
	{ "columns", 1, .min = 1, TO(10), .required = true },
	{ "rows", 1, .min = 1, TO(10), .required = true },
	{ "position", 1, .min = 1, TO(100), .required = true },
	{ "bezel_comp", 1, NAMES({ "off", 1 }, { "on", 2 }), .initial = 1 },
	{}
};

const struct record_field record_tile_size[] = {
	{ "columns", 1, TO(10), .required = true },
	{ "rows", 1, TO(10), .required = true },
	{}
};

/* clang-format on */

static const struct necmon_name *names_of(const struct record_field *field)
{
	return field->like ? control_named(field->like).spec.names : field->names;
}

unsigned int record_size(const struct record_field *record)
{
	unsigned int size = 0;

	for (; record->count; record++)
		size += record->count;
	return size;
}

static const char *describe_field(const struct record_field *field)
{
	const char *text = "";

	for (const struct necmon_name *name = field->names; name && name->name; name++)
		text_join(&text, "|", "%s", name->name);
	if (field->like)
		text_add(&text, "<%s>", field->like);
	else if (!field->names)
		text_add(&text, "%s",
			 field->dotted ? "A.B.C" : text_format("%u..%u", field->min, field->max));
	if (field->count > 1 && !field->dotted)
		text_add(&text, ",...");
	return text;
}

static bool parse_field(const struct record_field *field, char *word, u8 *bytes)
{
	unsigned int count = 0;

	for (const char *item; (item = strsep(&word, field->dotted ? "." : ",")); count++) {
		u32 number = text_lookup(names_of(field), item);

		if (number > UINT8_MAX && (field->names || necmon_number_parse(item, &number) ||
					   number < field->min || number > field->max))
			return false;
		if (count == field->count)
			return false;
		bytes[count] = number;
	}
	return count >= (field->required ? field->count : 1U);
}

bool record_parse(const struct record_field *record, const char *line, struct payload *payload,
		  const char **why)
{
	char *copy = text_strip_list_spaces(line);
	const struct record_field *field;
	unsigned long missing = 0, seen = 0;
	char *rest;

	for (field = record; field->count; field++) {
		missing |= field->required ? BIT(field - record) : 0;
		for (unsigned int i = 0; i < field->count; i++)
			payload_add(payload, field->initial);
	}
	for (char *key = strtok_r(copy, " ", &rest); key; key = strtok_r(NULL, " ", &rest)) {
		for (field = record; field->count && !(field->key && text_match(field->key, key));)
			field++;
		if (!field->count || seen & BIT(field - record))
			return false;
		seen |= BIT(field - record);
		if (!parse_field(field, strtok_r(NULL, " ", &rest),
				 payload->bytes + payload->len - record_size(field))) {
			*why = text_format("%s takes %s", field->key, describe_field(field));
			return false;
		}
	}
	return !(missing & ~seen);
}

const char *record_format(const struct record_field *record, const struct payload *payload)
{
	const u8 *bytes = payload->bytes;
	const char *text = "";

	for (const struct record_field *field = record; field->count; bytes += field++->count) {
		if (!field->key)
			continue;
		text_join(&text, " ", "%s ", field->key);
		for (unsigned int i = 0; i < field->count; i++)
			text_add(&text, "%s%s",
				 !i	       ? "" :
				 field->dotted ? "." :
						 ",",
				 text_name_or_number(names_of(field), bytes[i]));
	}
	return text;
}

const char *record_describe(const struct record_field *record)
{
	const char *text = "";

	for (; record->count; record++) {
		if (record->key)
			text_join(&text, " ", record->required ? "%s %s" : "[%s %s]", record->key,
				  describe_field(record));
	}
	return text;
}

#define INPUT_NAME_MAX 14
#define IP_VERSION     4

static bool parse_address(const char *word, struct payload *address, const char **why)
{
	(void)why;
	*address = (struct payload){ 1 + sizeof(struct in_addr), { IP_VERSION } };
	return inet_pton(AF_INET, word, address->bytes + 1) == 1;
}

static const char *format_address(const struct payload *address)
{
	return inet_ntop(AF_INET, address->bytes + 1, text_buffer(INET_ADDRSTRLEN),
			 INET_ADDRSTRLEN);
}

static bool parse_input_name(const char *word, struct payload *name, const char **why)
{
	char *copy = text_format("%s", word);

	for (word = text_trim(copy); *word >= ' ' && *word <= '~' && name->len < INPUT_NAME_MAX;)
		payload_add(name, *word++);
	if (!*word && !name->len)
		*why = text_format("'set reset_input_name' removes a name");
	return name->len && !*word;
}

static const char *format_input_name(const struct payload *name)
{
	return name->bytes[0] ? text_clean(name->bytes, name->len) : "";
}

/*
 * A form without a @parse or a @record has the values of its row, as a parameter does.
 * @size: how many bytes a reply has at least
 * @is_open: more may follow, and belong to the value
 */
static const struct form_spec {
	u8 size;
	bool is_open;
	bool (*parse)(const char *word, struct payload *payload, const char **why);
	const char *(*format)(const struct payload *payload);
	const char *takes;
	const struct record_field *record;
} forms[FORMS] = {
	/* clang-format off */
	[FORM_BYTE] = { .size = 1 },
	[FORM_ADDRESS] = { 5, false, parse_address, format_address,
		.takes = "an IPv4 address" },
	[FORM_EVENT] = { EVENT_SIZE, false, schedule_event_parse, schedule_event_format,
		.takes = "on|off HH:MM [days DAYS] [every workday,weekend,holiday] [date 2026-12-24] [input INPUT] [picture_mode MODE] [disabled], or none" },
	[FORM_HOLIDAY] = { HOLIDAY_SIZE, false, holiday_parse, holiday_format,
		.takes = "a date as 2026-12-25 or 12-25, a span as 12-24..12-31, a day as last-mon-may or 4th-thu-nov, or none" },
	[FORM_ID_PLAN] = { .record = record_id_plan },
	[FORM_INPUT_NAME] = { 0, true, parse_input_name, format_input_name,
		.takes = "1 to 14 printable ASCII characters" },
	[FORM_KEY_LOCKS] = { .record = record_key_locks },
	[FORM_PIP_LAYOUT] = { .record = record_pip_layout },
	[FORM_SUMMER_RULE] = { ZONE_RULE_SIZE, false, zone_parse_rule, zone_format_rule,
		.takes = "a rule as 'from last-sun-mar 02:00 to last-sun-oct 03:00', then [shift +01:00|+00:30|-00:30|-01:00]" },
	[FORM_TILE_LAYOUT] = { .record = record_tile_layout },
	[FORM_TILE_SIZE] = { .record = record_tile_size },
	[FORM_TIME_SERVER] = { 1, true, zone_parse_server, zone_format_server,
		.takes = "a host name of up to 32 characters, then [disabled]; or off" },
	[FORM_TIME_ZONE] = { 1, false, zone_parse, zone_format,
		.takes = "-12:00..+12:00 in half hours" },
	[FORM_WEEKEND] = { 1, false, weekend_parse, weekend_format,
		.takes = "days as fri,sat; or none" },
	/* clang-format on */
};

static const struct form_spec *form_of(const struct control *control)
{
	return &forms[control->row->form];
}

static unsigned int size_of(const struct form_spec *form)
{
	return form->record ? record_size(form->record) : form->size;
}

const char *command_describe(const struct control *control)
{
	const struct form_spec *form = form_of(control);

	if (form->record)
		return record_describe(form->record);
	return form->takes ? text_format("%s", form->takes) : value_describe(control);
}

int command_parse(const struct control *control, const char *word, struct payload *payload,
		  const char **why)
{
	const struct form_spec *form = form_of(control);
	const char *cause = "";
	u16 value;

	*payload = (struct payload){};
	if (!form->record && !form->parse) {
		if (value_parse(control, word, &value, why))
			return -EINVAL;
		if (form->size)
			payload_add(payload, value);
		return 0;
	}
	if (form->record ? record_parse(form->record, word, payload, &cause) :
			   form->parse(word, payload, &cause))
		return 0;
	if (!*cause)
		cause = text_format("it takes %s", command_describe(control));
	return text_reject(why, "'%.60s' is no value of %s; %s", word, control->name, cause);
}

const char *command_format(const struct control *control, const struct payload *payload)
{
	const struct form_spec *form = form_of(control);

	if (form->record)
		return record_format(form->record, payload);
	if (form->format)
		return form->format(payload);
	return value_format(control, form->size ? payload->bytes[0] : 1);
}

void command_add_pin(const struct control *control, const u8 pin[PIN_DIGITS],
		     struct payload *payload)
{
	/* This one has a reserved byte, and then each digit's ASCII code in hex, again as pairs. */
	bool is_spelled = control->spec.write == NECMON_WIRE_SECURITY_WRITE;

	if (is_spelled)
		payload_add(payload, 0);
	for (int i = 0; i < PIN_DIGITS; i++) {
		if (is_spelled)
			payload_add(payload, '3');
		payload_add(payload, pin[i] + (is_spelled ? '0' : 0));
	}
}

/* Returns the byte that follows the code to say which slot or input is meant, or -1. */
static int index_of(const struct control *control)
{
	if (control->row->slots)
		return MAX(control->selection - 1, 0);
	return control->selection ?: -1;
}

static struct necmon_msg begin_request(const struct control *control, enum necmon_wire wire)
{
	struct necmon_msg request;

	necmon_msg_command(&request, 0, wire);
	if (index_of(control) >= 0)
		necmon_msg_append(&request, 2, index_of(control));
	return request;
}

struct necmon_msg command_read_request(const struct control *control)
{
	return begin_request(control, control->spec.read);
}

struct necmon_msg command_write_request(const struct control *control,
					const struct payload *payload)
{
	struct necmon_msg request = begin_request(control, control->spec.write);

	for (unsigned int i = 0; i < payload->len; i++)
		necmon_msg_append(&request, 2, payload->bytes[i]);
	for (const char *tail = control->row->tail; tail && *tail; tail++)
		request.body[request.len++] = *tail;
	return request;
}

/* Returns how many digits of @reply come before the index, or else the value. */
static unsigned int head_size(const struct control *control, const struct necmon_msg *reply)
{
	unsigned int code = strlen(necmon_wire_cmds[control->spec.read].code);
	unsigned int bytes = size_of(form_of(control)) + (index_of(control) >= 0);
	bool has_status =
		control->row->traits & STATUS || control->spec.read == NECMON_WIRE_NAME_OF_READ ||
		(control->row->traits & MAYBE_STATUS && reply->len == code + 2 + 2 * bytes);

	return code + (has_status ? 2 : 0);
}

static bool decode_value(const struct control *control, const struct necmon_msg *msg,
			 unsigned int at, unsigned int least, struct payload *payload)
{
	const struct form_spec *form = form_of(control);

	if (index_of(control) >= 0 && necmon_msg_field(msg, at, 2) != index_of(control))
		return false;
	at += index_of(control) >= 0 ? 2 : 0;
	return payload_decode(msg, at, form->is_open ? PAYLOAD_MAX : size_of(form), payload) &&
	       payload->len >= least;
}

int command_decode_reply(const struct control *control, const struct necmon_msg *reply,
			 struct payload *payload)
{
	struct necmon_msg request = command_read_request(control);
	unsigned int at = head_size(control, reply);

	if (at > strlen(necmon_wire_cmds[control->spec.read].code) &&
	    command_status(&request, reply))
		return command_status(&request, reply) < 0 ? -EBADMSG : -EOPNOTSUPP;
	if (!decode_value(control, reply, at, size_of(form_of(control)), payload))
		return -EBADMSG;
	/* Only a name may be empty. */
	return form_of(control)->is_open || *command_format(control, payload) ? 0 : -EBADMSG;
}

unsigned int command_selection(const struct control *control, const struct necmon_msg *msg)
{
	int index = msg->type == NECMON_COMMAND ? necmon_msg_arg(msg, 0, 2) :
						  necmon_msg_field(msg, head_size(control, msg), 2);

	return MAX(index + !!control->row->slots, 0);
}

bool command_decode_write(const struct control *control, const struct necmon_msg *request,
			  struct payload *payload)
{
	/* The tail of a short value tells two controls apart. That of a long one is just padding. */
	const char *tail = size_of(form_of(control)) > 1 ? "" : control->row->tail ?: "";

	return necmon_msg_wire(request) == control->spec.write && request->len >= strlen(tail) &&
	       !strncasecmp((const char *)request->body + request->len - strlen(tail), tail,
			    strlen(tail)) &&
	       decode_value(control, request, strlen(necmon_wire_cmds[control->spec.write].code),
			    !!size_of(form_of(control)), payload);
}
