// SPDX-License-Identifier: GPL-2.0
#include "controls/command.h"

#include "base/request.h"

const struct command_form form_empty = { .size = 0 };
const struct command_form form_byte = { .size = 1 };

bool payload_decode(const struct necmon_msg *msg, unsigned int offset, unsigned int limit,
		    struct payload *payload)
{
	*payload = (struct payload){};
	for (; offset < msg->len && payload->len < limit; offset += 2) {
		int byte = necmon_msg_field(msg, offset, 2);

		if (byte < 0)
			return false;
		payload_add(payload, byte);
	}
	return true;
}

static const struct necmon_name *names_of(const struct record_field *field)
{
	return field->like ? control_named(field->like).spec.names : field->names;
}

static unsigned int record_size(const struct record_field *record)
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

static bool record_parse(const struct record_field *record, const char *line,
			 struct payload *payload, const char **why)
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

static const char *record_format(const struct record_field *record, const struct payload *payload)
{
	const u8 *bytes = payload->bytes;
	const char *text = "";

	for (const struct record_field *field = record; field->count; bytes += field++->count) {
		const char *values = "";

		if (!field->key)
			continue;
		for (unsigned int i = 0; i < field->count; i++)
			text_join(&values, field->dotted ? "." : ",", "%s",
				  text_name_or_number(names_of(field), bytes[i]));
		text_join(&text, " ", "%s %s", field->key, values);
	}
	return text;
}

/* As "columns 1..10 [bezel_comp off|on]". */
static const char *record_describe(const struct record_field *record)
{
	const char *text = "";

	for (; record->count; record++) {
		if (record->key)
			text_join(&text, " ", record->required ? "%s %s" : "[%s %s]", record->key,
				  describe_field(record));
	}
	return text;
}

static unsigned int size_of(const struct control *control)
{
	const struct command_form *form = control->row->form;

	return form->record ? record_size(form->record) : form->size;
}

const char *command_describe(const struct control *control)
{
	const struct command_form *form = control->row->form;

	if (form && form->record)
		return record_describe(form->record);
	return form && form->takes ? form->takes : value_describe(control);
}

int command_parse(const struct control *control, const char *word, struct payload *payload,
		  const char **why)
{
	const struct command_form *form = control->row->form;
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
	const struct command_form *form = control->row->form;

	if (form->record)
		return record_format(form->record, payload);
	if (form->format)
		return form->format(payload);
	return value_format(control, form->size ? payload->bytes[0] : 1);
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
	unsigned int bytes = size_of(control) + (index_of(control) >= 0);
	bool has_status =
		control->row->traits & STATUS || control->spec.read == NECMON_WIRE_NAME_OF_READ ||
		(control->row->traits & MAYBE_STATUS && reply->len == code + 2 + 2 * bytes);

	return code + (has_status ? 2 : 0);
}

static bool decode_value(const struct control *control, const struct necmon_msg *msg,
			 unsigned int at, unsigned int least, struct payload *payload)
{
	unsigned int limit = control->row->form->is_open ? PAYLOAD_MAX : size_of(control);

	if (index_of(control) >= 0 && necmon_msg_field(msg, at, 2) != index_of(control))
		return false;
	at += index_of(control) >= 0 ? 2 : 0;
	return payload_decode(msg, at, limit, payload) && payload->len >= least;
}

int command_decode_reply(const struct control *control, const struct necmon_msg *reply,
			 struct payload *payload)
{
	struct necmon_msg request = command_read_request(control);
	unsigned int at = head_size(control, reply);

	if (at > strlen(necmon_wire_cmds[control->spec.read].code) &&
	    request_reply_status(&request, reply))
		return request_reply_status(&request, reply) < 0 ? -EBADMSG : -EOPNOTSUPP;
	if (!decode_value(control, reply, at, size_of(control), payload))
		return -EBADMSG;
	/* Only a name may be empty. */
	return control->row->form->is_open || *command_format(control, payload) ? 0 : -EBADMSG;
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
	const char *tail = size_of(control) > 1 ? "" : control->row->tail ?: "";

	return necmon_msg_wire(request) == control->spec.write && request->len >= strlen(tail) &&
	       !strncasecmp((const char *)request->body + request->len - strlen(tail), tail,
			    strlen(tail)) &&
	       decode_value(control, request, strlen(necmon_wire_cmds[control->spec.write].code),
			    !!size_of(control), payload);
}
