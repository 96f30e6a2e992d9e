// SPDX-License-Identifier: GPL-2.0
#include "display/cmd.h"

static const struct cmd *const tables[] = {
	cmd_asset_table,     cmd_byte_table,	 cmd_chain_table,   cmd_clock_table,
	cmd_emergency_table, cmd_event_table,	 cmd_gamma_table,   cmd_holiday_table,
	cmd_info_table,	     cmd_input_table,	 cmd_key_table,	    cmd_lan_table,
	cmd_layout_table,    cmd_lock_table,	 cmd_playlog_table, cmd_power_table,
	cmd_schedule_table,  cmd_settings_table, cmd_tuner_table,   NULL,
};

static bool matches(const struct cmd *cmd, const struct necmon_msg *request)
{
	return request->type == NECMON_COMMAND && message_starts_with(request, cmd->code);
}

static bool is_stray(const struct cmd *cmd, const struct necmon_msg *request)
{
	return cmd->stray && !matches(cmd, request);
}

/* With no @model, it searches the commands of all. */
static const struct cmd *find(const struct model *model, const struct necmon_msg *request,
			      bool (*test)(const struct cmd *, const struct necmon_msg *))
{
	for (size_t i = 0; tables[i]; i++) {
		for (const struct cmd *cmd = tables[i]; cmd->code; cmd++) {
			if ((!model || !cmd->only || model_is(model, cmd->only)) &&
			    test(cmd, request))
				return cmd;
		}
	}
	return NULL;
}

const struct cmd *cmd_find_stray(const struct necmon_msg *request)
{
	return find(NULL, request, is_stray);
}

bool cmd_is_power_on(const struct necmon_msg *request)
{
	const struct cmd *cmd = find(NULL, request, matches);

	return cmd && cmd->wakes && message_get_hex(request, strlen(cmd->code), 4) == POWER_ON;
}

bool cmd_is_about_power(const struct necmon_msg *request)
{
	const struct cmd *cmd = find(NULL, request, matches);

	return cmd && (cmd->wakes || cmd->while_busy);
}

static bool is_served(const struct exchange *ex)
{
	const struct display *display = ex->display;

	if (display->emergency && !ex->cmd->in_emergency)
		return false;
	if (ex->busy && (!ex->cmd->while_busy ||
			 (display->warming == WARMING_NULL && ex->now >= display->delay_until)))
		return false;
	return display->power == POWER_ON || ex->cmd->in_standby;
}

static bool parse_args(struct exchange *ex)
{
	size_t offset = strlen(ex->cmd->code);

	for (; ex->arg_count < ex->cmd->args + ex->cmd->optional; offset += 2) {
		int byte = message_get_hex(ex->request, offset, 2);

		if (byte < 0)
			break;
		ex->args[ex->arg_count++] = byte;
	}
	return ex->arg_count >= ex->cmd->args && (offset == ex->request->len || ex->cmd->raw_tail);
}

enum response cmd_handle(struct exchange *ex)
{
	ex->cmd = find(ex->display->model, ex->request, matches);
	if (!ex->cmd || !is_served(ex) || !parse_args(ex))
		return RESPONSE_NULL;
	message_put_string(ex->reply, ex->cmd->reply_head);
	return ex->cmd->handle(ex);
}
