// SPDX-License-Identifier: GPL-2.0
#include "display/cmd.h"
#include "display/cmd_key.h"
#include "display/cmd_schedule.h"

#define ASSET_PIECE   32
#define CHANNEL_BYTES 6
#define ADDRESS_MAC   0x02

void put_byte(struct exchange *exchange, unsigned int byte)
{
	necmon_msg_append(exchange->reply, 2, byte);
}

void put_pairs(struct exchange *exchange, const u8 *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		put_byte(exchange, bytes[i]);
}

static enum response put_blob(struct exchange *exchange, const struct blob *blob)
{
	put_pairs(exchange, blob->bytes, blob->len);
	return RESPONSE_REPLY;
}

static enum response put_raw(struct exchange *exchange, const void *bytes, size_t count)
{
	memcpy(exchange->reply->body + exchange->reply->len, bytes, count);
	exchange->reply->len += count;
	return RESPONSE_REPLY;
}

static enum response put_request(struct exchange *exchange, bool done)
{
	put_byte(exchange, !done);
	return put_raw(exchange, exchange->request->body, exchange->request->len);
}

static enum response save(struct exchange *exchange)
{
	exchange->display->saves++;
	return RESPONSE_REPLY;
}

static enum response timing(struct exchange *exchange)
{
	return put_blob(exchange, &exchange->display->timing);
}

static enum response power_status(struct exchange *exchange)
{
	necmon_msg_append(exchange->reply, 4, exchange->display->power);
	return RESPONSE_REPLY;
}

static enum response power_control(struct exchange *exchange)
{
	unsigned int mode = exchange->args[0] << 8 | exchange->args[1];
	bool done = mode == NECMON_POWER_ON || mode == NECMON_POWER_OFF;

	put_byte(exchange, !done);
	put_raw(exchange, "C203D6", strlen("C203D6"));
	put_pairs(exchange, exchange->args, 2);
	if (!done)
		return RESPONSE_REPLY;
	exchange->display->power = mode;
	return RESPONSE_SLOW;
}

static bool is_asset_piece(size_t offset, size_t count)
{
	return count <= ASSET_PIECE && offset + count <= ASSET_SIZE;
}

static enum response asset_read(struct exchange *exchange)
{
	size_t offset = exchange->args[0], count = exchange->args[1];

	if (!is_asset_piece(offset, count))
		return RESPONSE_NULL;
	return put_raw(exchange, exchange->display->asset.bytes + offset, count);
}

static enum response asset_write(struct exchange *exchange)
{
	const size_t head = strlen("C00Eoo");
	size_t offset = exchange->args[0], count = exchange->request->len - head;
	struct blob *asset = &exchange->display->asset;

	if (count > ASSET_PIECE)
		return RESPONSE_NULL;
	if (!is_asset_piece(offset, count))
		return put_request(exchange, false);
	memcpy(asset->bytes + offset, exchange->request->body + head, count);
	for (asset->len = ASSET_SIZE; asset->len && !asset->bytes[asset->len - 1];)
		asset->len--;
	return put_request(exchange, true);
}

static enum response diagnosis(struct exchange *exchange)
{
	if (!exchange->display->diagnosis.len)
		put_byte(exchange, 0);
	return put_blob(exchange, &exchange->display->diagnosis);
}

static enum response serial(struct exchange *exchange)
{
	return put_blob(exchange, &exchange->display->serial);
}

static enum response model(struct exchange *exchange)
{
	return put_blob(exchange, &exchange->display->model_name);
}

static enum response lock(struct exchange *exchange)
{
	struct display *display = exchange->display;
	bool done = exchange->args[0] <= (display->model->generation == GEN_3 ? 3 : 1);

	for (size_t i = 0; i < PIN_DIGITS; i++)
		done = done && exchange->args[1 + i] + '0' == display->pin.bytes[i];
	if (done)
		display->lock = exchange->args[0];
	put_byte(exchange, !done);
	put_byte(exchange, display->lock);
	return RESPONSE_REPLY;
}

static enum response channel_read(struct exchange *exchange)
{
	if (!exchange->display->tuner) {
		exchange->reply->len = 0;
		return put_raw(exchange, exchange->request->body, strlen("C22C"));
	}
	necmon_msg_append(exchange->reply, 8, exchange->display->channel_major);
	necmon_msg_append(exchange->reply, 4, exchange->display->channel_minor);
	return RESPONSE_REPLY;
}

static enum response channel_write(struct exchange *exchange)
{
	struct display *display = exchange->display;
	const u8 *args = exchange->args;

	if (display->tuner) {
		display->channel_major = (u32)args[0] << 24 | args[1] << 16 | args[2] << 8 |
					 args[3];
		display->channel_minor = args[4] << 8 | args[5];
	}
	return channel_read(exchange);
}

static enum response key(struct exchange *exchange)
{
	put_pairs(exchange, exchange->args, 2);
	return key_press(exchange->display, exchange->args[1]);
}

static enum response firmware(struct exchange *exchange)
{
	const struct blob *version = &exchange->display->firmware;
	bool known = exchange->args[0] <= 3;

	put_byte(exchange, !known);
	put_byte(exchange, exchange->args[0]);
	return put_raw(exchange, version->bytes, known ? version->len : 0);
}

static enum response address(struct exchange *exchange)
{
	bool known = exchange->args[0] == ADDRESS_MAC;

	put_byte(exchange, known ? 0x00 : 0xff);
	put_byte(exchange, exchange->args[0]);
	/* The IP version. */
	put_byte(exchange, 4);
	return known ? put_blob(exchange, &exchange->display->mac) : RESPONSE_REPLY;
}

#define IN_STANDBY BIT(0)
#define RAW_TAIL   BIT(1)

/**
 * struct command - a row of the table
 * @code: the start of the request
 * @head: the start of the reply
 * @handle: completes the reply
 * @args: how many hex pairs follow @code
 * @since: the first generation that knows it
 * @flags: %IN_STANDBY if it is served then too; %RAW_TAIL if any bytes may follow the pairs
 */
struct command {
	const char *code;
	const char *head;
	enum response (*handle)(struct exchange *exchange);
	u8 args;
	u8 since;
	u8 flags;
};

/* clang-format off */
static const struct command commands[] = {
	{ "0C",     "000C",         save,               0,                   GEN_0, 0 },
	{ "07",     "4E",           timing,             0,                   GEN_0, 0 },
	{ "01D6",   "0200D6000004", power_status,       0,                   GEN_0, IN_STANDBY },
	{ "C203D6", "",             power_control,      2,                   GEN_0, IN_STANDBY },
	{ "C00B",   "C10B",         asset_read,         2,                   GEN_0, 0 },
	{ "C00E",   "",             asset_write,        1,                   GEN_0, RAW_TAIL },
	{ "C211",   "C311",         clock_read,         0,                   GEN_0, 0 },
	{ "C212",   "C312",         clock_write,        CLOCK_BYTES,         GEN_0, 0 },
	{ "C221",   "C321",         schedule_read,      1,                   GEN_0, 0 },
	{ "C222",   "C322",         schedule_write,     LONG_SCHEDULE_BYTES, GEN_0, 0 },
	{ "C213",   "C313",         schedule_read_old,  1,                   GEN_0, 0 },
	{ "C214",   "C314",         schedule_write_old, OLD_SCHEDULE_BYTES,  GEN_0, 0 },
	{ "C215",   "C315",         schedule_enable,    2,                   GEN_0, 0 },
	{ "B1",     "A1",           diagnosis,          0,                   GEN_0, IN_STANDBY },
	{ "C216",   "C316",         serial,             0,                   GEN_0, IN_STANDBY },
	{ "C217",   "C317",         model,              0,                   GEN_0, IN_STANDBY },
	{ "C21D",   "C31D",         lock,               1 + PIN_DIGITS,      GEN_0, 0 },
	{ "C22C",   "C32C",         channel_read,       0,                   GEN_1, 0 },
	{ "C22D",   "C32D",         channel_write,      CHANNEL_BYTES,       GEN_1, 0 },
	{ "C210",   "C310",         key,                3,                   GEN_3, IN_STANDBY },
	{ "CA02",   "CB02",         firmware,           1,                   GEN_3, IN_STANDBY },
	{ "C22A",   "C32A",         address,            1,                   GEN_3, IN_STANDBY },
};

/* clang-format on */

static bool take_args(struct exchange *exchange, const struct command *command)
{
	unsigned int at = strlen(command->code);

	for (size_t i = 0; i < command->args; i++, at += 2) {
		int byte = necmon_msg_field(exchange->request, at, 2);

		if (byte < 0)
			return false;
		exchange->args[i] = byte;
	}
	return at == exchange->request->len || command->flags & RAW_TAIL;
}

enum response cmd_handle(struct display *display, const struct necmon_msg *request,
			 struct necmon_msg *reply)
{
	struct exchange exchange = { .display = display, .request = request, .reply = reply };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const struct command *command = &commands[i];

		if (!necmon_msg_starts_with(request, command->code))
			continue;
		if (display->model->generation < command->since || !take_args(&exchange, command) ||
		    (display->power != NECMON_POWER_ON && !(command->flags & IN_STANDBY)))
			break;
		put_raw(&exchange, command->head, strlen(command->head));
		return command->handle(&exchange);
	}
	return RESPONSE_NULL;
}
