// SPDX-License-Identifier: GPL-2.0
/* What clients ask for. */
#include "display/message.h"
#include "display/opcode.h"
#include "line/bus.h"
#include "simulation.h"

#define BURST_MAX      12
#define OP_SCREEN_MUTE 0x10b6
#define BACKLIGHT_MAX  100

/* How long the backlight class waits for a read, and for a write. */
#define CLASS_READ_JIFFIES  (3 * HZ)
#define CLASS_WRITE_JIFFIES (10 * HZ)

/* In trouble it may be an ID that has no display. */
static unsigned int pick_id(void)
{
	return phase == TROUBLE && one_in(30) ? between(1, LAST_ID) : any_display();
}

static u8 pick_dest(void)
{
	if (one_in(12))
		return one_in(4) ? NECMON_ADDR_GROUP(1) : NECMON_ADDR_ALL;
	return NECMON_ADDR_ID(pick_id());
}

/* A negative @number is left out of the body, and any other is appended. */
static void prepare(struct request *request, u8 dest, u8 type, int number, const char *start)
{
	struct necmon_msg *msg = &request->query.msg;

	memset(request, 0, sizeof(*request));
	request->id = necmon_addr_id(dest);
	request->fact = NONE;
	request->query.flags = NECMON_REQ_REPEATABLE;
	*msg = (struct necmon_msg){ dest, NECMON_ADDR_HOST, type };
	message_put_string(msg, start);
	if (number >= 0)
		message_put_hex(msg, 4, number);
}

static void prepare_read(struct request *request)
{
	static const char *const commands[FACTS] = {
		[POWER] = "01D6", [DIAGNOSIS] = "B1", [SERIAL] = "C216"
	};
	u8 dest = NECMON_ADDR_ID(pick_id());
	enum fact fact = dice_below(one_in(2) ? LEVELS : FACTS);

	if (commands[fact])
		prepare(request, dest, NECMON_COMMAND, NONE, commands[fact]);
	else
		prepare(request, dest, NECMON_GET, fact_opcodes[fact], "");
	request->fact = fact;
	if (fact_opcodes[fact] == OP_TEMPERATURE)
		request->query.selection = fact - TEMPERATURE1 + 1;
	if (fact == TEMPERATURE3)
		request->may_fail_with = -ERANGE;
}

/* Call this when the query is complete. */
static void make_write(struct request *request, int fact, int value)
{
	u16 flags = request->query.flags;

	request->is_write = true;
	request->write = (struct write){
		.msg = request->query.msg,
		.fact = fact,
		.value = value,
		.repeatable = flags & NECMON_REQ_REPEATABLE,
		.mergeable = flags & NECMON_REQ_MERGEABLE,
		.raw = flags & NECMON_REQ_RAW,
		.slow = fact == INPUT || fact == POWER,
	};
}

static void prepare_set(struct request *request, u8 dest, enum fact fact, int value, u16 flags)
{
	prepare(request, dest, NECMON_SET, fact_opcodes[fact], "");
	message_put_hex(&request->query.msg, 4, value);
	request->query.flags = flags;
	request->query.check_max = !(flags & NECMON_REQ_RAW);
	make_write(request, fact, value);
}

/* Only the backlight has its real maximum. Any other level gets a value that no write had before. */
static void prepare_level(struct request *request, u8 dest, enum fact fact, u16 flags)
{
	bool too_high = fact == BACKLIGHT && site.maxima_are_true && one_in(10);
	int value = fact == BACKLIGHT ? dice_below(BACKLIGHT_MAX + 1) : unique_level();

	prepare_set(request, dest, fact, too_high ? value + BACKLIGHT_MAX + 1 : value, flags);
	request->may_fail_with = too_high ? -ERANGE : 0;
}

static void read_file(void *client)
{
	struct request request;

	prepare_read(&request);
	client_call(client, &request, NULL, MAX_SCHEDULE_TIMEOUT);
}

static void write_file(void *client)
{
	enum fact fact = dice_below(LEVELS);
	struct request request;

	prepare_level(&request, pick_dest(), fact, NECMON_REQ_REPEATABLE | NECMON_REQ_MERGEABLE);
	client_call(client, &request, fact_names[fact], MAX_SCHEDULE_TIMEOUT);
}

static void use_backlight_class(void *client)
{
	u8 dest = NECMON_ADDR_ID(pick_id());
	bool is_write = one_in(2);
	struct request request;

	if (is_write) {
		prepare_set(&request, dest, BACKLIGHT, dice_below(BACKLIGHT_MAX + 1),
			    NECMON_REQ_REPEATABLE | NECMON_REQ_MERGEABLE);
	} else {
		prepare(&request, dest, NECMON_GET, OP_BACKLIGHT, "");
		request.fact = BACKLIGHT;
	}
	request.may_fail_with = -EBUSY;
	client_call(client, &request, is_write ? "backlight" : NULL,
		    is_write ? CLASS_WRITE_JIFFIES : CLASS_READ_JIFFIES);
}

static void read_hwmon(void *client)
{
	client_read_sensor(client, pick_id(), dice_below(SENSORS_MAX + 1));
}

/* While the bus recovers, nothing may change that it has to announce. */
static void write_input(void *client)
{
	struct request request;

	if (phase == RECOVERY)
		return;
	prepare_set(&request, pick_dest(), INPUT, any_input(), NECMON_REQ_REPEATABLE);
	client_call(client, &request, "input", MAX_SCHEDULE_TIMEOUT);
}

static void write_power(void *client)
{
	int power = phase == TROUBLE && one_in(3) ? POWER_OFF : POWER_ON;
	struct request request;

	prepare(&request, pick_dest(), NECMON_COMMAND, power, "C203D6");
	make_write(&request, POWER, power);
	client_call(client, &request, "power_mode", MAX_SCHEDULE_TIMEOUT);
}

static void save(void *client)
{
	struct request request;

	prepare(&request, pick_dest(), NECMON_COMMAND, NONE, "0C");
	make_write(&request, NONE, 1);
	client_call(client, &request, "save", MAX_SCHEDULE_TIMEOUT);
}

static void prepare_netlink_read(struct request *request)
{
	prepare_read(request);
	request->query.flags = one_in(4) ? 0 : NECMON_REQ_REPEATABLE;
	request->query.fresh = one_in(2);
	request->query.unexplained = one_in(8);
}

static void read_netlink(void *client)
{
	struct request request;

	prepare_netlink_read(&request);
	client_submit(client, &request, 1);
}

static void write_once(void *client)
{
	struct request request;

	prepare_level(&request, pick_dest(), one_in(2) ? CONTRAST : VOLUME, 0);
	client_submit(client, &request, 1);
}

/* As from a slider: writes that may merge, with reads among them. */
static void send_burst(void *client)
{
	unsigned int count = between(2, BURST_MAX);
	struct request requests[BURST_MAX];
	u8 dest = pick_dest();

	for (unsigned int i = 0; i < count; i++) {
		if (one_in(4))
			prepare_netlink_read(&requests[i]);
		else
			prepare_level(&requests[i], one_in(8) ? pick_dest() : dest,
				      dice_below(LEVELS),
				      NECMON_REQ_REPEATABLE |
					      (one_in(8) ? 0 : NECMON_REQ_MERGEABLE));
	}
	client_submit(client, requests, count);
}

/*
 * All presses draw the same reply. The repeat count, which necsim ignores, tells whose each is, and
 * sets it apart from an earlier one that may still be in the port.
 */
static void press_key(void *data)
{
	struct client *client = data;
	struct request request;

	prepare(&request, NECMON_ADDR_ID(pick_id()), NECMON_COMMAND, 0x0020, "C210");
	message_put_pair(&request.query.msg, client->number << 5 | (client->failed_keys & 0x1f));
	request.query.flags = 0;
	request.query.optional = true;
	request.may_fail_with = -EOPNOTSUPP;
	make_write(&request, NONE, 0);
	client_submit(client, &request, 1);
	client->failed_keys += !!request.err;
}

/* Some models lack these. */
static void read_optional(void *client)
{
	u8 dest = NECMON_ADDR_ID(pick_id());
	struct request request;

	if (one_in(2)) {
		prepare(&request, dest, NECMON_GET, OP_SCREEN_MUTE, "");
	} else {
		prepare(&request, dest, NECMON_COMMAND, NONE, one_in(2) ? "CA0200" : "CA0400");
		request.query.optional = true;
	}
	request.may_fail_with = -EOPNOTSUPP;
	client_submit(client, &request, 1);
}

static void send_raw_frame(void *client)
{
	struct request request;

	if (one_in(4)) {
		prepare_level(&request, pick_dest(), VOLUME, NECMON_REQ_RAW);
	} else if (one_in(8)) {
		prepare(&request, pick_dest(), NECMON_SET, OP_SENSOR, "");
		message_put_hex(&request.query.msg, 4, between(1, 2));
	} else if (one_in(8)) {
		prepare(&request, NECMON_ADDR_ALL, NECMON_GET, OP_VOLUME, "");
	} else {
		prepare_read(&request);
		/* A raw read goes out even if its selection is refused. */
		if (request.query.selection && (phase != CALM || request.fact == TEMPERATURE3))
			request.fact = NONE;
	}
	request.query.flags = NECMON_REQ_RAW;
	request.may_fail_with = ANY_ERROR;
	client_submit(client, &request, 1);
}

/* clang-format off */
const struct action request_actions[] = {
	{ read_file,           60 },
	{ write_file,          40 },
	{ read_netlink,        30 },
	{ read_hwmon,          20 },
	{ send_raw_frame,      15 },
	{ write_once,          10 },
	{ press_key,           10 },
	{ use_backlight_class, 10 },
	{ send_burst,           5 },
	{ read_optional,        5 },
	{ write_input,          3 },
	{ write_power,          2 },
	{ save,                 2 },
	{}
};
/* clang-format on */
