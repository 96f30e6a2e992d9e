// SPDX-License-Identifier: GPL-2.0
/* What happens to the displays and the line. It stays within what docs/bus.md says is handled. */
#include "display/opcode.h"
#include "line/bus.h"
#include "simulation.h"

#define LEVEL_MAX 60000

/* Nobody swaps a display faster. */
#define SWAP_MS 10000

unsigned int any_display(void)
{
	unsigned int id;

	do
		id = between(1, LAST_ID);
	while (!bus_find_display(id));
	return id;
}

bool is_addressed(unsigned int id, u8 dest)
{
	struct display *display = bus_find_display(id);

	if (!display || necmon_addr_id(dest))
		return display && id == necmon_addr_id(dest);
	return dest == NECMON_ADDR_ALL ||
	       display_param(display, OP_GROUPS)->value & BIT(dest - NECMON_ADDR_GROUP(1));
}

int any_input(void)
{
	static const u8 inputs[] = { 0x0d, 0x0f, 0x11 };

	return one_of(inputs);
}

int unique_level(void)
{
	static unsigned int count;

	return 1000 + count++ % (LEVEL_MAX - 1000);
}

static const struct model *pick_model(unsigned int id)
{
	const struct model *model;
	unsigned int count = 0;

	while (model_table[count].name)
		count++;
	/* A watchdog is sometimes asked of a model that has none. */
	do
		model = &model_table[dice_below(count)];
	while ((site.has_only_fast_models && model_needs_pause(model)) ||
	       (id == site.watchdog_id && !model->slot && !one_in(10)));
	return model;
}

static void change_temperature(unsigned int id, unsigned int sensor)
{
	necsim("set %u temperature%u %d", id, sensor, unique_level() / 4);
}

static void choose_quirks(unsigned int id)
{
	static const char *const standby[] = { "answer", "answer",  "null",
					       "silent", "unacked", "power_only" };
	static const char *const warming[] = { "null", "power", "off" };

	necsim("set %u standby %s", id, one_of(standby));
	necsim("set %u warming %s", id, one_of(warming));
}

void trouble_add_display(unsigned int id)
{
	static unsigned int serial;

	necsim("add %u %s", id, pick_model(id)->name);
	necsim("set %u serial S%u", id, ++serial);
	choose_quirks(id);
	if (display_param(bus_find_display(id), OP_GROUPS)->max)
		necsim("set %u groups %s", id, one_in(2) ? "A" : "B");
	necsim("set %u contrast.max %u", id, LEVEL_MAX);
	necsim("set %u volume.max %u", id, LEVEL_MAX);
	if (!site.maxima_are_true && one_in(2))
		necsim("set %u backlight.reported 0", id);
	for (unsigned int sensor = 1; sensor <= SENSORS_MAX; sensor++)
		change_temperature(id, sensor);
}

void trouble_change_input(unsigned int id)
{
	int input;

	do
		input = any_input();
	while (input == history_now(id, INPUT));
	necsim("set %u input %d", id, input);
}

static void use_remote_control(void *data)
{
	static const char *const modes[] = { "on", "on", "on", "standby", "suspend", "off" };
	unsigned int id = any_display();

	if (one_in(3))
		trouble_change_input(id);
	else if (one_in(2))
		necsim("set %u volume %d", id, unique_level());
	else
		necsim("set %u power %s", id, one_of(modes));
}

static void change_sensors(void *data)
{
	static const u8 codes[] = { 0, 0, FIRST_FAN, FIRST_FAN + 1, NO_SIGNAL };

	if (one_in(3))
		necsim("set %u diagnosis %02X", any_display(), one_of(codes));
	else
		change_temperature(any_display(), between(1, SENSORS_MAX));
}

static void warm_up(void *data)
{
	unsigned int id = any_display();

	choose_quirks(id);
	necsim("set %u power on", id);
	necsim("busy %u %u %u", id, dice_any_size(20000), dice_any_size(150000));
}

/* Auto ID may have moved the display meanwhile, and then the mending finds it. */
static void change_for_a_while(const char *field, const char *value, const char *normal)
{
	unsigned int id = any_display();

	necsim("set %u %s %s", id, field, value);
	pause_ms(dice_any_size(10 * MINUTE_MS));
	if (bus_find_display(id))
		necsim("set %u %s %s", id, field, normal);
}

static void unplug(void *data)
{
	change_for_a_while("mains", "off", "on");
}

static void say_only_null(void *data)
{
	change_for_a_while("mode", "null", "normal");
}

static void swap(void *data)
{
	unsigned int id = any_display();
	struct display *old = bus_find_display(id);

	if (id == site.watchdog_id)
		return;
	necsim("set %u mains off", id);
	msleep(SWAP_MS + dice_any_size(3 * MINUTE_MS));
	if (bus_find_display(id) != old || old->mains)
		return;
	trouble_add_display(id);
}

static void add_fault(void)
{
	static const char *const kinds[] = { "noise",	 "echo", "bad_check", "corrupt", "silence",
					     "truncate", "null", "lost",      "lost" };
	unsigned int id = one_in(3) ? any_display() : 0;
	char rule[32];

	snprintf(rule, sizeof(rule), "id=%u rate=0.%03u", id,
		 9 + dice_any_size(one_in(4) ? 990 : 300));
	if (one_in(3))
		necsim("fault late %s ms=%u", rule,
		       between(one_in(2) ? 1 : site.late_ms - 500, site.late_ms));
	else if (one_in(8))
		necsim("fault split %s ms=%u", rule, between(1, 80));
	else if (one_in(8))
		necsim("fault stray_id %s from=%u", rule, STRAY_ID);
	/* A copy or a wrong reply can be told only within the packet interval. */
	else if (site.always_paced && one_in(4))
		necsim("fault %s %s ms=%u", one_in(2) ? "duplicate" : "stray_opcode", rule,
		       between(1, 300));
	else
		necsim("fault %s %s", one_of(kinds), rule);
}

static void spoil_replies(void *data)
{
	for (unsigned int count = between(1, 4); count; count--)
		add_fault();
	pause_ms(10000 + dice_any_size(10 * MINUTE_MS));
	necsim("fault clear");
}

/* Only the parameters that clients write. Nothing can confirm a selector or a keep-alive. */
static void ignore_writes(void *data)
{
	line_set_ignoring(true);
	for (enum fact fact = 0; fact <= INPUT; fact++)
		necsim("fault ignore id=%u rate=0.%03u request=E%04X",
		       one_in(2) ? any_display() : 0, 9 + dice_any_size(990), fact_opcodes[fact]);
	pause_ms(10000 + dice_any_size(10 * MINUTE_MS));
	necsim("fault clear");
	line_set_ignoring(false);
}

static void make_noise(void *data)
{
	u32 gap_ms = 20 + dice_any_size(2000);

	for (unsigned int count = dice_any_size(100); count && pause_ms(gap_ms); count--)
		necsim("send %02X", dice_below(256));
}

/* The end of an auto ID that was started from the menu, as display 1 reports it. */
static void send_notice(void *data)
{
	struct necmon_msg notice = { NECMON_ADDR_HOST, NECMON_ADDR_ID(1), NECMON_COMMAND, 10,
				     "CA0A020004" };
	char hex[2 * NECMON_FRAME_MAX + 1] = "";
	u8 frame[NECMON_FRAME_MAX];
	size_t size = necmon_frame_encode(&notice, frame);

	for (size_t i = 0; i < size; i++)
		necmon_hex_put((u8 *)hex + 2 * i, 2, frame[i]);
	for (unsigned int count = between(1, 3); count; count--) {
		necsim("send %s", hex);
		msleep(500 + dice_any_size(5000));
	}
}

static void block_port(void *data)
{
	static const enum port_state states[] = { PORT_TRICKLES, PORT_IS_FULL, PORT_IS_STUCK,
						  PORT_IS_STUCK };

	line_set_port(one_of(states));
	pause_ms(dice_any_size(MINUTE_MS));
	line_set_port(PORT_WORKS);
}

static bool one_in_ten(void)
{
	return one_in(10);
}

static void run_out_of_memory(void *data)
{
	trace("memory is short");
	kmalloc_fails = one_in_ten;
	pause_ms(dice_any_size(MINUTE_MS));
	kmalloc_fails = NULL;
}

static void do_nothing(void *data)
{
}

/* clang-format off */
static const struct action changes[] = {
	{ change_sensors, 10 }, { use_remote_control, 10 }, { warm_up, 2 }, {}
};
static const struct action outages[] = {
	{ do_nothing, 4 }, { unplug, 4 }, { say_only_null, 1 }, { swap, 2 }, {}
};
static const struct action line_faults[] = {
	{ spoil_replies, 10 }, { ignore_writes, 3 }, { make_noise, 2 }, { send_notice, 1 }, {}
};
static const struct action host_faults[] = {
	{ do_nothing, 4 }, { block_port, 6 }, { run_out_of_memory, 1 }, {}
};
/* clang-format on */

/* The actions of one table follow each other, and those of different tables overlap. */
static void make_trouble(void *table)
{
	u32 gap_ms = 20000 + dice_any_size(5 * MINUTE_MS);
	struct action actions[ACTIONS_MAX];

	dice_bias(table, actions);
	while (phase != ENDING) {
		if (!pause_ms(dice_below(gap_ms)) || phase != TROUBLE)
			continue;
		if (table == line_faults)
			line_set_faulty(true);
		act(actions, NULL);
		if (table == line_faults)
			line_set_faulty(false);
	}
}

void trouble_start(void)
{
	start_actor(make_trouble, (void *)changes);
	start_actor(make_trouble, (void *)outages);
	start_actor(make_trouble, (void *)line_faults);
	start_actor(make_trouble, (void *)host_faults);
}

/* A display that obeys without a reply is no trouble: no confirmed write may fail for that. */
void trouble_calm(bool is_calm)
{
	if (!is_calm) {
		necsim("fault clear");
	} else if (site.tunables[NECMON_VERIFY] && one_in(4)) {
		necsim("fault silence id=%u rate=1 request=E%04X", any_display(),
		       fact_opcodes[dice_below(site.pacing_is_auto ? LEVELS : INPUT + 1)]);
	}
}

void trouble_mend(void)
{
	necsim("set all mains on");
	necsim("set all mode normal");
	necsim("set all power on");
	necsim("busy all 0 0");
	/* One that says "off" while it is busy is rightly taken to be off. */
	necsim("set all warming %s", one_in(2) ? "null" : "power");
}
