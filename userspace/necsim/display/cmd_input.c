// SPDX-License-Identifier: GPL-2.0
/* The commands that list the inputs and name them. */
#include "display/cmd.h"
#include "display/input.h"
#include "display/opcode.h"

static enum response list_read(struct exchange *ex)
{
	const u8 *inputs = ex->display->model->generation->inputs;
	size_t count = strlen((const char *)inputs);

	message_put_pair(ex->reply, count);
	message_put_pairs(ex->reply, inputs, count);
	return RESPONSE_REPLY;
}

/* The name is the arguments from the one at @first on. */
static bool store_name(const struct exchange *ex, struct blob *name, size_t first)
{
	size_t len = ex->arg_count - first;

	for (size_t i = 0; i < len; i++) {
		if (i == INPUT_NAME_SIZE || !isascii(ex->args[first + i]))
			return false;
	}
	blob_set(name, ex->args + first, len);
	return true;
}

static enum response present_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, input_present_name(ex->display));
}

static enum response present_write(struct exchange *ex)
{
	return cmd_status(ex, store_name(ex, input_present_name(ex->display), 0));
}

static enum response present_reset(struct exchange *ex)
{
	input_reset_name(ex->display, display_param(ex->display, OP_INPUT)->value);
	return cmd_status(ex, true);
}

/* Return: the name of the input in the first argument, or NULL if the model lacks it. */
static struct blob *given_name(const struct exchange *ex)
{
	u8 code = ex->args[0];

	return model_has_input(ex->display->model, code) ? input_name(ex->display, code) : NULL;
}

static enum response given_read(struct exchange *ex)
{
	const struct blob *name = given_name(ex);

	cmd_acknowledge(ex, name);
	return name ? cmd_reply_blob(ex, name) : RESPONSE_REPLY;
}

static enum response given_write(struct exchange *ex)
{
	struct blob *name = given_name(ex);

	return cmd_status(ex, name && store_name(ex, name, 1));
}

static enum response given_reset(struct exchange *ex)
{
	input_reset_name(ex->display, ex->args[0]);
	return cmd_status(ex, !ex->args[0] || given_name(ex));
}

const struct cmd cmd_input_table[] = {
	{ "CA0400", "CB0400", .handle = present_read, .only = FROM_G3 },
	{ "CA0401", "CB0401", .handle = present_write, .optional = ARGS_MAX, .only = FROM_G3 },
	{ "CA0402", "CB0402", .handle = present_reset, .only = FROM_G3 },
	{ "CA0403", "CB0403", .handle = given_read, .args = 1, .only = G4 | MXX1 },
	{ "CA0404", "CB0404", .handle = given_write, .args = 1, .optional = ARGS_MAX - 1,
	  .only = G4 | MXX1 },
	{ "CA0405", "CB0405", .handle = given_reset, .args = 1, .only = G4 | MXX1 },
	{ "CA0F00", "CB0F0000", .handle = list_read, .only = G4 | M751 },
	{},
};
