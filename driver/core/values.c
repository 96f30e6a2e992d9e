// SPDX-License-Identifier: GPL-2.0
/* Parsing and formatting the values of controls, and the rule for labels. */
#include "core/controls.h"
#include "uapi/necmon.h"

static const struct necmon_name switch_names[] = {
	{ "off", 0 }, { "on", 1 }, { "no", 0 }, { "yes", 1 }, { "false", 0 }, { "true", 1 }, {}
};

static const char *necmon_skip_blanks(const char *text)
{
	while (*text == ' ' || (*text >= '\t' && *text <= '\r'))
		text++;
	return text;
}

/* kstrtou32() will not do: it reads 010 as eight, and rejects a CR at the end. */
int necmon_number_parse(const char *text, u32 *number)
{
	unsigned long long sum = 0;
	const char *digits;
	int base = 10;

	text = necmon_skip_blanks(text);
	if (!strncasecmp(text, "0x", 2)) {
		base = 16;
		text += 2;
	}
	for (digits = text; hex_to_bin(*text) >= 0 && hex_to_bin(*text) < base; text++) {
		if (!(sum >> 32))
			sum = sum * base + hex_to_bin(*text);
	}
	if (text == digits || *necmon_skip_blanks(text))
		return -EINVAL;
	*number = sum;
	return sum >> 32 ? -ERANGE : 0;
}

int necmon_name_parse(const struct necmon_name *names, const char *text)
{
	text = necmon_skip_blanks(text);
	for (; names && names->name; names++) {
		size_t len = strlen(names->name);

		if (!strncasecmp(text, names->name, len) && !*necmon_skip_blanks(text + len))
			return names->value;
	}
	return -EINVAL;
}

const char *necmon_label_fault(const char *label)
{
	if (label[strspn(label, "abcdefghijklmnopqrstuvwxyz0123456789-_")])
		return "a label has only a-z, 0-9, - and _";
	if (*label && (*label < 'a' || *label > 'z'))
		return "a label starts with a letter";
	if (strlen(label) >= NECMON_LABEL_SIZE)
		return "a label has 31 characters at most";
	return strcmp(label, "all") ? NULL : "all means every display";
}

static int necmon_parse_name_or_number(const struct necmon_name *names, const char *text,
				       u32 *number)
{
	int value = necmon_name_parse(names, text);

	if (value < 0)
		return necmon_number_parse(text, number);
	*number = value;
	return 0;
}

int necmon_control_parse(const struct necmon_control *control, const char *text, u16 *value)
{
	unsigned int step = control->step ?: 1;
	u32 number;
	int err;

	if (control->on && !necmon_parse_name_or_number(switch_names, text, &number) &&
	    number <= 1) {
		*value = number ? control->on : control->off;
		return 0;
	}
	err = necmon_parse_name_or_number(control->names, text, &number);
	if (err)
		return err;
	if (control->kind == NECMON_KIND_SWITCH)
		return -EINVAL;

	if (control->kind == NECMON_KIND_ACTION) {
		if (number != 1)
			return -EINVAL;
	} else if (control->write == NECMON_WIRE_POWER_CONTROL) {
		/* A display goes to standby and suspend only by itself. */
		if (number != NECMON_POWER_ON && number != NECMON_POWER_OFF)
			return -EINVAL;
	} else {
		if (number < control->base || (number - control->base) % step)
			return -EINVAL;
		number = (number - control->base) / step;
	}
	if (number < control->min)
		return -EINVAL;
	if (number > U16_MAX)
		return -ERANGE;
	*value = number;
	return 0;
}

u16 necmon_value_canonical(int opcode, u16 value)
{
	static const struct {
		u16 opcode;
		u16 synonym;
		u16 value;
	} synonyms[] = {
		{ 0x008d, 0, 2 }, /* not muted */
		{ 0x02d3, 3, 1 }, /* tiling off, with or without erasing the frame */
	};

	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++) {
		if (opcode == synonyms[i].opcode && value == synonyms[i].synonym)
			return synonyms[i].value;
	}
	return value;
}

bool necmon_control_is_blank(const struct necmon_control *control, u16 value)
{
	return control->off && !necmon_value_canonical(control->opcode, value);
}

void necmon_control_format(const struct necmon_control *control, u16 value, char *text, size_t size)
{
	unsigned int step = control->step ?: 1, divisor = control->divisor ?: 1;

	if (control->kind == NECMON_KIND_SWITCH) {
		value = necmon_value_canonical(control->opcode, value);
		if (value == control->on || value == control->off)
			value = value == control->on;
		snprintf(text, size, "%u", value);
		return;
	}
	for (const struct necmon_name *name = control->names; name && name->name; name++) {
		if (name->value == value) {
			snprintf(text, size, "%s", name->name);
			return;
		}
	}
	snprintf(text, size, "%u", control->base + value * step / divisor);
}

void necmon_control_format_reply(const struct necmon_control *control,
				 const struct necmon_msg *reply, char *text, size_t size)
{
	struct necmon_diagnosis diagnosis;

	switch (control->kind) {
	case NECMON_KIND_DIAGNOSIS:
		necmon_reply_diagnosis(reply, &diagnosis);
		necmon_diagnosis_format(&diagnosis, text, size);
		break;
	case NECMON_KIND_TIMING:
		necmon_timing_format(reply, text, size);
		break;
	default:
		necmon_control_format(control, necmon_reply_param(reply).value, text, size);
	}
}
