/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The protocol's commands, which are the requests of type A. Each is one row, beside its handler,
 * in the table of one of the files cmd_*.c.
 */
#ifndef NECSIM_DISPLAY_CMD_H
#define NECSIM_DISPLAY_CMD_H

#include "display/display.h"
#include "display/message.h"

/**
 * struct exchange - a request, and the reply that a display is building for it
 * @display: the display that got the request
 * @request: the request
 * @reply: the reply. When a handler is called, it already holds the row's @reply_head.
 * @busy: the display is in a busy period, in which it answers most requests with NULL
 * @cmd: the row that matches the request
 * @args: the hex pairs that follow the code, decoded
 */
struct exchange {
	struct display *display;
	const struct necmon_msg *request;
	struct necmon_msg *reply;
	bool busy;
	const struct cmd *cmd;
	u8 args[32];
};

/**
 * struct cmd - a row of a table of commands; an empty row ends the table
 * @code: how the request's body starts. No code may be the start of another.
 * @reply_head: how the reply's body starts
 * @handle: carries out the command, and appends the rest of the reply
 * @args: how many hex pairs follow @code. A request with another number draws a NULL.
 * @raw_tail: any bytes may follow those pairs
 * @since: the first generation that has the command
 * @in_standby: it is also served while the display is not on
 * @wakes: with the argument %POWER_ON, it also reaches a display that is silent in standby
 * @while_busy: it is also served in a busy period, if the display's field "warming" says so
 * @stray: its reply is text in hex pairs, which the fault "stray_opcode" may imitate
 */
struct cmd {
	const char *code;
	const char *reply_head;
	enum response (*handle)(struct exchange *ex);
	u8 args;
	bool raw_tail;
	u8 since;
	bool in_standby;
	bool wakes;
	bool while_busy;
	bool stray;
};

/* A new file of commands adds its table here. */
#define CMD_TABLES(X)         \
	X(cmd_asset_table)    \
	X(cmd_clock_table)    \
	X(cmd_info_table)     \
	X(cmd_key_table)      \
	X(cmd_power_table)    \
	X(cmd_schedule_table) \
	X(cmd_settings_table) \
	X(cmd_tuner_table)

#define CMD_DECLARE_TABLE(table) extern const struct cmd table[];
CMD_TABLES(CMD_DECLARE_TABLE)

/* Looks up the request's row, fills in @ex->cmd and @ex->args, and calls the handler. */
enum response cmd_handle(struct exchange *ex);

bool cmd_is_power_on(const struct necmon_msg *request);

/* Return: a row marked @stray, other than the one that matches @request. */
const struct cmd *cmd_find_stray(const struct necmon_msg *request);

/* Completes the usual reply to a write: a status byte, and then the request's arguments. */
static inline enum response cmd_acknowledge(struct exchange *ex, bool ok)
{
	message_put_pair(ex->reply, !ok);
	message_put_pairs(ex->reply, ex->args, ex->cmd->args);
	return RESPONSE_REPLY;
}

#endif
