// SPDX-License-Identifier: GPL-2.0
#include "lib/body.h"
#include "monitor/control_io.h"
#include "output/report.h"

static int read_by_command(const struct display *display, const struct control *control, u32 flags,
			   struct reading *reading)
{
	const char *known = control->spec.read != NECMON_WIRE_MODEL ? display->serial :
								      display->model;
	bool is_text = control->row->traits & TEXT;
	struct necmon_msg request, reply;
	int err;

	if (is_text && *known && !(flags & NECMON_F_FRESH)) {
		text_add(&reading->text, "%s", known);
		return 0;
	}
	necmon_control_read_msg(&control->spec, 0, &request);
	err = ipc_command(display, &request, flags, &reply);
	if (err)
		return err;
	reading->param = necmon_reply_param(&reply);
	if (is_text)
		necmon_reply_text(&reply, reading->text.s);
	else
		necmon_control_format_reply(&control->spec, &reply, reading->text.s,
					    sizeof(reading->text.s));
	return 0;
}

int access_read(const struct display *display, const struct control *control, bool fresh,
		struct reading *reading)
{
	u32 flags = NECMON_F_REPEATABLE | (fresh ? NECMON_F_FRESH : 0);
	struct necmon_param *param = &reading->param;
	int err;

	*reading = (struct reading){};
	if (control->spec.read)
		return read_by_command(display, control, flags, reading);
	err = ipc_get(display, control->spec.opcode, control->selection, flags, param);
	if (err)
		return err;
	if (control->maximum && !necmon_param_has_max(*param))
		return -EOPNOTSUPP;
	reading->text = control_spell(control, control->maximum ? param->max : param->value);
	return 0;
}

static u32 write_flags(const struct control *control)
{
	/* An action may not answer a get, so it has no maximum to check. */
	if (control_is_action(control))
		return NECMON_F_UNCHECKED;
	/* An unknown parameter may be an action; after a cut link nobody hears a second frame. */
	if (!control->spec.name || control->row->traits & CUTS_LINK)
		return 0;
	if (control->spec.kind == NECMON_KIND_RANGE && !control->row->traits && !control->selection)
		return NECMON_F_REPEATABLE | NECMON_F_MERGEABLE;
	return NECMON_F_REPEATABLE;
}

int access_write(const struct display *display, const struct control *control, u16 value, u32 flags)
{
	struct necmon_msg request, reply;
	struct control limit = *control;
	struct reading reading;
	int err;

	if (control->spec.write) {
		necmon_control_write_msg(&control->spec, 0, value, &request);
		err = ipc_command(display, &request, NECMON_F_REPEATABLE, &reply);
		return check(display, err, control->name);
	}
	err = ipc_set(display, control->spec.opcode, control->selection,
		      flags | write_flags(control), value);
	limit.maximum = true;
	if (err != -ERANGE || access_read(display, &limit, false, &reading))
		return check(display, err, control->name);
	if (!control_is_number(control))
		return fail_on(display, err, "%s: %s (%u) is above this display's maximum of %u",
			       control->name, control_spell(control, value).s, value,
			       reading.param.max);
	return fail_on(display, err, "%s: %s is above this display's maximum of %s", control->name,
		       control_spell(control, value).s, reading.text.s);
}

int access_holds(const struct display *display, const struct control *control, u16 value,
		 struct reading *reading)
{
	int err = access_read(display, control, true, reading);

	/* Many displays are silent while off; one that is on may at once go to standby. */
	if (control_is_power(control) && err == -ETIMEDOUT && value == NECMON_POWER_OFF)
		return 1;
	if (err)
		return err;
	if (control_is_power(control))
		return (reading->param.value == NECMON_POWER_OFF) == (value == NECMON_POWER_OFF);
	/* As spelled, because a switch may have two values for off. */
	return !strcmp(reading->text.s, control_spell(control, value).s);
}

int access_confirm(const struct display *display, const struct control *control, u16 value)
{
	struct reading reading;
	int holds = access_holds(display, control, value, &reading);

	if (holds)
		return check(display, holds < 0 ? holds : 0, control->name);
	return fail_on(display, -EIO,
		       "%s: the display acknowledged %s but kept %s; it may not have that value",
		       control->name, control_spell(control, value).s, reading.text.s);
}

int access_save(const struct display *display)
{
	struct control save = control_named("save");

	return access_write(display, &save, 1, 0);
}

bool access_serves_settings(const struct display *display)
{
	struct control backlight = control_named("backlight");
	struct reading reading;

	return !access_read(display, &backlight, true, &reading);
}

int access_require_on(const struct display *display)
{
	struct control power = control_named("power_mode");
	struct reading reading;
	int err = access_read(display, &power, true, &reading);

	if (access_is_refusal(err) && access_serves_settings(display))
		return 0;
	if (!err && reading.param.value != NECMON_POWER_ON)
		err = -EHOSTDOWN;
	return check(display, err, NULL);
}

int access_ask(const struct display *display, const char *body, struct necmon_msg *reply)
{
	struct necmon_msg request;

	text_command(&request, body);
	return ipc_command(display, &request, NECMON_F_REPEATABLE | NECMON_F_FRESH, reply);
}

void access_check_online(struct display *display)
{
	struct necmon_msg reply;

	report_progress("%s: asking for its power mode", report_label(display).s);
	display->online = access_ask(display, CMD_POWER_STATUS, &reply) != -ETIMEDOUT;
}

int access_tell(const struct display *display, const struct necmon_msg *request)
{
	struct necmon_msg reply;
	int result, err = ipc_command(display, request, NECMON_F_REPEATABLE, &reply);

	if (err)
		return err;
	result = necmon_msg_field(&reply, BODY_FIELDS, 2);
	if (result < 0)
		return -EBADMSG;
	return result ? -EOPNOTSUPP : 0;
}

int access_read_asset(const struct display *display, struct text *text)
{
	struct necmon_msg whole = {}, reply;

	for (unsigned int offset = 0; offset < ASSET_SIZE && whole.len == offset;
	     offset += ASSET_PIECE) {
		const char *piece = (const char *)reply.body + BODY_FIELDS;
		size_t len;
		int err;

		err = access_ask(display, text_of(CMD_ASSET_READ "%02X%02X", offset, ASSET_PIECE).s,
				 &reply);
		if (err || reply.len < BODY_FIELDS)
			return err ?: -EBADMSG;
		len = strnlen(piece, MIN(reply.len - BODY_FIELDS, ASSET_PIECE));
		memcpy(whole.body + whole.len, piece, len);
		whole.len += len;
	}
	*text = body_text(&whole, 0);
	return 0;
}

bool access_is_refusal(int err)
{
	return err == -EOPNOTSUPP || err == -EBUSY || err == -EHOSTDOWN || err == -ERANGE ||
	       err == -EINVAL || err == -EIO;
}
