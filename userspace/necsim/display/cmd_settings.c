// SPDX-License-Identifier: GPL-2.0
/* The commands that save the settings, and that lock them with a PIN. */
#include "display/cmd.h"

static enum response save(struct exchange *ex)
{
	ex->display->saves++;
	return RESPONSE_REPLY;
}

/* The arguments are the new state of the lock, and then the PIN with one digit in each byte. */
static enum response lock(struct exchange *ex)
{
	struct display *display = ex->display;
	bool ok = ex->args[0] <= display->model->generation->lock_max;

	for (size_t i = 0; i < PIN_DIGITS; i++)
		ok = ok && ex->args[1 + i] + '0' == display->pin.bytes[i];
	if (ok)
		display->lock = ex->args[0];
	message_put_pair(ex->reply, !ok);
	message_put_pair(ex->reply, display->lock);
	return RESPONSE_REPLY;
}

const struct cmd cmd_settings_table[] = {
	{ "0C", "000C", .handle = save },
	{ "C21D", "C31D", .handle = lock, .args = 1 + PIN_DIGITS },
	{},
};
