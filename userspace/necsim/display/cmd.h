/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The protocol's commands, which are the requests of type A. Each is one row, beside its handler,
 * in the table of one of the files cmd_*.c.
 */
#ifndef NECSIM_DISPLAY_CMD_H
#define NECSIM_DISPLAY_CMD_H

#include "display/display.h"
#include "display/message.h"

/* A request, and the reply that a display is building for it. */
struct exchange {
	struct display *display;
	const struct necmon_msg *request;
	struct necmon_msg *reply; /* holds the row's @reply_head when the handler is called */
	bool busy; /* the display is in a busy period, and answers most requests with NULL */
	const struct cmd *cmd; /* the row that matches the request */
	u8 args[32]; /* the hex pairs that follow the code, decoded */
};

/* A row of a table of commands; an empty row ends the table. */
struct cmd {
	const char *code; /* how the request starts; no code may be the start of another */
	const char *reply_head; /* how the reply starts */
	enum response (*handle)(struct exchange *ex); /* appends the rest of the reply */
	u8 args; /* how many hex pairs follow @code; any other number draws a NULL */
	bool raw_tail; /* any bytes may follow those pairs */
	u8 since; /* the first generation that has the command */
	bool in_standby; /* also served while the display is not on */
	bool wakes; /* with the argument POWER_ON, it reaches a display that is silent in standby */
	bool while_busy; /* also served in a busy period, if the field "warming" says so */
	bool stray; /* its reply is text in hex pairs, which the fault "stray_opcode" imitates */
};

/* A new file of commands adds its table here, and to the list in cmd.c. */
extern const struct cmd cmd_asset_table[];
extern const struct cmd cmd_clock_table[];
extern const struct cmd cmd_info_table[];
extern const struct cmd cmd_key_table[];
extern const struct cmd cmd_power_table[];
extern const struct cmd cmd_schedule_table[];
extern const struct cmd cmd_settings_table[];
extern const struct cmd cmd_tuner_table[];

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
