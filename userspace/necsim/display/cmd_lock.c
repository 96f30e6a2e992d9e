// SPDX-License-Identifier: GPL-2.0
/* The commands that lock a display, its keys, or the settings of its Compute Module. */
#include "display/cmd.h"

/* In the key locks. */
#define VOLUME_MIN 4
#define VOLUME_MAX 5

/* @digits has one in each byte. */
static bool is_pin(const struct display *display, const u8 *digits)
{
	for (size_t i = 0; i < PIN_DIGITS; i++) {
		if (digits[i] + '0' != display->pin.bytes[i])
			return false;
	}
	return true;
}

static bool store_lock(struct display *display, u8 state, const u8 *digits)
{
	if (state > display->model->generation->lock_max || !is_pin(display, digits))
		return false;
	display->lock = state;
	return true;
}

static enum response lock_write(struct exchange *ex)
{
	cmd_status(ex, store_lock(ex->display, ex->args[0], ex->args + 1));
	message_put_pair(ex->reply, ex->display->lock);
	return RESPONSE_REPLY;
}

/* After the state and a zero, each digit d of the PIN is the two characters "3d", as pairs. */
static enum response security_write(struct exchange *ex)
{
	u8 digits[PIN_DIGITS];
	bool ok = !ex->args[1];

	for (size_t i = 0; i < PIN_DIGITS; i++) {
		ok = ok && ex->args[2 + 2 * i] == '3';
		digits[i] = ex->args[3 + 2 * i] - '0';
	}
	return cmd_status(ex, ok && store_lock(ex->display, ex->args[0], digits));
}

static enum response module_lock_write(struct exchange *ex)
{
	bool ok = ex->args[0] <= 1 && is_pin(ex->display, ex->args + 1);

	if (ok)
		ex->display->cm_lock = ex->args[0];
	cmd_status(ex, ok);
	message_put_pair(ex->reply, ex->display->cm_lock);
	return RESPONSE_REPLY;
}

static enum response key_locks_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, &ex->display->key_locks);
}

static enum response key_locks_write(struct exchange *ex)
{
	static const u8 highest[KEY_LOCKS_SIZE] = { 2, 2, 1, 1, 100, 100, 1 };
	bool ok = cmd_within(ex->args, highest, sizeof(highest)) &&
		  ex->args[VOLUME_MIN] <= ex->args[VOLUME_MAX];

	message_put_string(ex->reply,
			   ex->display->locks_reply == LOCKS_REPLY_CB32 ? "CB32" : "CB33");
	return cmd_store_blob(ex, &ex->display->key_locks, ok);
}

const struct cmd cmd_lock_table[] = {
	{ "C21D", "C31D", .handle = lock_write, .args = 1 + PIN_DIGITS },
	{ "CA0C01", "CB0C01", .handle = security_write, .args = 2 + 2 * PIN_DIGITS,
	  .only = G3 | G4 },
	{ "CA1B", "CB1B", .handle = module_lock_write, .args = 1 + PIN_DIGITS, .only = G4 },
	{ "CA32", "CB32", .handle = key_locks_read, .only = FROM_G4 },
	{ "CA33", "", .handle = key_locks_write, .args = KEY_LOCKS_SIZE, .only = FROM_G4 },
	{},
};
