// SPDX-License-Identifier: GPL-2.0
#include "ctl/command.h"
#include "display/opcode.h"
#include "line/bus.h"
#include "simulation.h"

#define CHANGES 256

const u16 fact_opcodes[FACTS] = {
	[BACKLIGHT] = OP_BACKLIGHT,
	[CONTRAST] = OP_CONTRAST,
	[VOLUME] = OP_VOLUME,
	[INPUT] = OP_INPUT,
	[TEMPERATURE1] = OP_TEMPERATURE,
	[TEMPERATURE2] = OP_TEMPERATURE,
	[TEMPERATURE3] = OP_TEMPERATURE,
};

const char *const fact_names[FACTS] = {
	"backlight",	"contrast",	"volume",	"input",     "power",
	"temperature1", "temperature2", "temperature3", "diagnosis", "serial",
};

/* A ring of the last changes. */
static struct history {
	unsigned int count;
	int value;
	struct {
		ktime_t at;
		int before;
	} changes[CHANGES];
} histories[LAST_ID + 1][FACTS];

/* Some displays say "off" while they are busy, whatever their power mode. */
static ktime_t claims_off_until[LAST_ID + 1];

static ktime_t silent_until[LAST_ID + 1];

void necsim(const char *format, ...)
{
	static struct output output;
	char command[256];
	va_list args;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	trace("necsim: %s", command);
	check(command_run(&output, command), "necsim: %s", output.text);
	for_each_id(id)
		history_update(id);
	line_poke();
}

int serial_number(const char *text)
{
	return text[0] == 'S' && isdigit(text[1]) ? atoi(text + 1) : NONE;
}

static void record(unsigned int id, enum fact fact, int value)
{
	struct history *history = &histories[id][fact];

	if (history->value == value)
		return;
	history->changes[history->count % CHANGES].at = ktime_get();
	history->changes[history->count++ % CHANGES].before = history->value;
	history->value = value;
}

void history_update(unsigned int id)
{
	struct display *display = bus_find_display(id);

	if (!display) {
		for (enum fact fact = 0; fact < FACTS; fact++)
			record(id, fact, NONE);
		return;
	}
	for (enum fact fact = 0; fact <= INPUT; fact++)
		record(id, fact, display_param(display, fact_opcodes[fact])->value);
	for (unsigned int i = 0; i < SENSORS_MAX; i++)
		record(id, TEMPERATURE1 + i, display->temperatures[i]);
	record(id, POWER, display->power);
	record(id, DIAGNOSIS, display->diagnosis.len ? display->diagnosis.bytes[0] : 0);
	record(id, SERIAL, serial_number((const char *)display->serial.bytes));
	if (!display->mains || ktime_get() < display->silent_until)
		silent_until[id] = ktime_get();
	if (display->warming == WARMING_OFF &&
	    (display->mode == MODE_NULL || ktime_get() < display->null_until))
		claims_off_until[id] = ktime_add_ms(ktime_get(), MSEC_PER_SEC);
}

int history_now(unsigned int id, enum fact fact)
{
	return histories[id][fact].value;
}

ktime_t history_changed_at(unsigned int id, enum fact fact)
{
	const struct history *history = &histories[id][fact];

	return history->changes[(history->count - 1) % CHANGES].at;
}

ktime_t history_silent_until(unsigned int id)
{
	return silent_until[id];
}

/* A value that was replaced at the very time @since does not count. */
bool history_held(unsigned int id, enum fact fact, int value, ktime_t since)
{
	const struct history *history = &histories[id][fact];

	if (id > LAST_ID)
		return false;
	if (history->value == value ||
	    (fact == POWER && value == POWER_OFF && claims_off_until[id] > since))
		return true;
	for (unsigned int age = 1; age <= min(history->count, CHANGES); age++) {
		unsigned int at = (history->count - age) % CHANGES;

		if (history->changes[at].at <= since)
			return false;
		if (history->changes[at].before == value)
			return true;
	}
	return false;
}
