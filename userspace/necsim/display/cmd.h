/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The protocol's commands, which are the requests of type A. Each is one row, beside its handler,
 * in the table of one of the files cmd_*.c.
 */
#ifndef NECSIM_DISPLAY_CMD_H
#define NECSIM_DISPLAY_CMD_H

#include "display/display.h"
#include "display/message.h"

#define ARGS_MAX (NECMON_BODY_MAX / 2)

/* A request, and the reply that a display is building for it. */
struct exchange {
	struct display *display;
	const struct necmon_msg *request;
	struct necmon_msg *reply; /* holds the row's @reply_head when the handler is called */
	int64_t now; /* when the request had arrived */
	u32 replies; /* how many the request has had, each with %RESPONSE_MORE */
	bool busy; /* the display is in a busy period, and answers most requests with NULL */
	const struct cmd *cmd; /* the row that matches the request */
	u8 args[ARGS_MAX]; /* the hex pairs that follow the code, decoded; then zeros */
	u8 arg_count;
};

/* A row of a table of commands; an empty row ends the table. */
struct cmd {
	const char *code; /* how the request starts; in no generation the start of another */
	const char *reply_head; /* how the reply starts */
	enum response (*handle)(struct exchange *ex); /* appends the rest of the reply */
	const struct byte_setting *setting; /* in cmd_byte.c */
	u8 args; /* how many hex pairs follow @code; any other number draws a NULL */
	u8 optional; /* how many more may follow */
	bool raw_tail; /* any bytes may follow those pairs */
	u8 only; /* the generations that have the command; 0 for all */
	bool in_standby; /* also served while the display is not on */
	bool in_emergency; /* also served while emergency content plays */
	bool wakes; /* with the argument POWER_ON, it reaches a display that is silent in standby */
	bool while_busy; /* also served in a busy period, if the field "warming" says so */
	bool stray; /* its reply is text in hex pairs, which the fault "stray_opcode" imitates */
};

/* A new file of commands adds its table here, and to the list in cmd.c. */
extern const struct cmd cmd_asset_table[];
extern const struct cmd cmd_byte_table[];
extern const struct cmd cmd_chain_table[];
extern const struct cmd cmd_clock_table[];
extern const struct cmd cmd_emergency_table[];
extern const struct cmd cmd_event_table[];
extern const struct cmd cmd_gamma_table[];
extern const struct cmd cmd_holiday_table[];
extern const struct cmd cmd_info_table[];
extern const struct cmd cmd_input_table[];
extern const struct cmd cmd_key_table[];
extern const struct cmd cmd_lan_table[];
extern const struct cmd cmd_layout_table[];
extern const struct cmd cmd_lock_table[];
extern const struct cmd cmd_playlog_table[];
extern const struct cmd cmd_power_table[];
extern const struct cmd cmd_schedule_table[];
extern const struct cmd cmd_settings_table[];
extern const struct cmd cmd_tuner_table[];

/* Looks up the request's row, fills in @ex->cmd and @ex->args, and calls the handler. */
enum response cmd_handle(struct exchange *ex);

bool cmd_is_power_on(const struct necmon_msg *request);
bool cmd_is_about_power(const struct necmon_msg *request);

/* Return: a row marked @stray, other than the one that matches @request. */
const struct cmd *cmd_find_stray(const struct necmon_msg *request);

/* Return: the 16-bit number in the arguments from @index on. */
static inline unsigned int cmd_word(const struct exchange *ex, size_t index)
{
	return ex->args[index] << 8 | ex->args[index + 1];
}

static inline bool cmd_within(const u8 *bytes, const u8 *highest, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (bytes[i] > highest[i])
			return false;
	}
	return true;
}

static inline enum response cmd_reply_blob(struct exchange *ex, const struct blob *blob)
{
	message_put_pairs(ex->reply, blob->bytes, blob->len);
	return RESPONSE_REPLY;
}

static inline enum response cmd_status(struct exchange *ex, bool ok)
{
	message_put_pair(ex->reply, !ok);
	return RESPONSE_REPLY;
}

/* Stores the arguments if they are @valid, and completes the reply with a status byte. */
static inline enum response cmd_store_blob(struct exchange *ex, struct blob *blob, bool valid)
{
	if (valid)
		blob_set(blob, ex->args, ex->arg_count);
	return cmd_status(ex, valid);
}

/* Completes the usual reply to a write: a status byte, and then the request's arguments. */
static inline enum response cmd_acknowledge(struct exchange *ex, bool ok)
{
	cmd_status(ex, ok);
	message_put_pairs(ex->reply, ex->args, ex->arg_count);
	return RESPONSE_REPLY;
}

#endif
