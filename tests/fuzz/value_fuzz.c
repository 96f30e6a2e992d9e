// SPDX-License-Identifier: GPL-2.0
/* What users write. The input is tried as a number, and as a value of every control. */
#include "core/controls.h"
#include "fuzz.h"

#define BLANKS " \t\n\v\f\r"

/* The same grammar, on the C library. */
static int reference_number(const char *text, unsigned long long *number)
{
	const char *start = text + strspn(text, BLANKS);
	bool hex = !strncasecmp(start, "0x", 2);
	const char *digits = hex ? start + 2 : start;
	const char *end = digits + strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789");

	if (end == digits || end[strspn(end, BLANKS)])
		return -EINVAL;
	*number = strtoull(start, NULL, hex ? 16 : 10);
	return *number > UINT32_MAX ? -ERANGE : 0;
}

static void check_number(const char *text)
{
	unsigned long long expected = 0;
	u32 number = 0;
	int err = necmon_number_parse(text, &number);

	assert(err == reference_number(text, &expected));
	assert(err || number == expected);
}

static void check_value(const struct necmon_control *control, const char *text, const char *variant)
{
	char formatted[NECMON_VALUE_SIZE];
	struct necmon_msg msg;
	u16 value = 0, again = 0;
	int err = necmon_control_parse(control, text, &value);

	assert(!err || err == -EINVAL || err == -ERANGE);
	assert(necmon_control_parse(control, variant, &again) == err && again == value);
	if (err)
		return;
	assert(value >= control->min);

	necmon_control_format(control, value, formatted, sizeof(formatted));
	assert(!necmon_control_parse(control, formatted, &again) && again == value);

	necmon_control_write_msg(control, NECMON_ADDR_ID(1), value, &msg);
	assert(necmon_msg_is_request(&msg) && !(necmon_msg_traits(&msg) & NECMON_READS));
	if (control->kind != NECMON_KIND_ACTION)
		assert(necmon_msg_field(&msg, msg.len - 4, 4) == value);
}

static void fuzz(const uint8_t *data, size_t size)
{
	char *text = fuzz_string(data, size), *variant;

	/* Letter case and the white space around a value make no difference. */
	if (asprintf(&variant, "\t %s\r\n", text) < 0)
		abort();
	for (char *c = variant; *c; c++)
		*c = (char)toupper((u8)*c);

	check_number(text);
	for (unsigned int i = 0; i < necmon_control_count; i++) {
		if (necmon_controls[i].flags & NECMON_CTL_WRITE)
			check_value(&necmon_controls[i], text, variant);
	}
	free(variant);
	free(text);
}
