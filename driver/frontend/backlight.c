// SPDX-License-Identifier: GPL-2.0
/* A display's backlight class device, on chains that track the level. */
#include <linux/backlight.h>
#include <linux/slab.h>

#include "compat.h"
#include "frontend/display.h"
#include "model/access.h"

/* The class calls us under a mutex, for which others wait without being able to be interrupted. */
#define WAIT (10 * HZ)

struct necmon_backlight {
	struct necmon_display *display;
	struct backlight_device *device;
	struct work_struct refresh;
};

/* With the device's ops_lock held. */
static void show_known_level(struct necmon_display *display, struct backlight_device *device)
{
	struct necmon_status status;

	if (!necmon_status(display->chain, display->id, &status) &&
	    status.backlight != NECMON_UNKNOWN)
		device->props.brightness = min(status.backlight, device->props.max_brightness);
}

static int update_status(struct backlight_device *device)
{
	struct necmon_backlight *backlight = bl_get_data(device);
	struct necmon_display *display = backlight->display;
	int err;

	err = necmon_write(display->chain, NECMON_ADDR_ID(display->id),
			   necmon_control_by_opcode(NECMON_OP_BACKLIGHT), device->props.brightness,
			   WAIT);
	/* The class would keep the level that was asked for. */
	if (err)
		show_known_level(display, device);
	return err;
}

/*
 * Anybody may read, so a reader must not keep writers off the class's mutex while it waits for its
 * turn. Letting go is safe: unregistering waits for sysfs readers as well as for the mutex.
 */
static int get_brightness(struct backlight_device *device)
{
	struct necmon_backlight *backlight = bl_get_data(device);
	struct necmon_display *display = backlight->display;
	struct necmon_msg msg;
	int err;

	necmon_msg_get(&msg, NECMON_ADDR_ID(display->id), NECMON_OP_BACKLIGHT);
	lockdep_assert_held(&device->ops_lock);
	mutex_unlock(&device->ops_lock);
	err = necmon_read(display->chain, &msg, 0, WAIT);
	mutex_lock(&device->ops_lock);
	return err ?: necmon_reply_param(&msg).value;
}

/* A console that blanks is no reason to dim a sign. */
static NECMON_BLANKED_RESULT is_ours(struct backlight_device *device,
				     NECMON_BLANKED_DEVICE *blanked)
{
	return false;
}

static const struct backlight_ops ops = {
	.update_status = update_status,
	.get_brightness = get_brightness,
	.controls_device = is_ours,
};

/* Tools step from what "brightness" says, so it has to follow changes made in other ways. */
static void refresh(struct work_struct *work)
{
	struct necmon_backlight *backlight = container_of(work, struct necmon_backlight, refresh);

	mutex_lock(&backlight->device->ops_lock);
	show_known_level(backlight->display, backlight->device);
	mutex_unlock(&backlight->device->ops_lock);
}

static struct necmon_backlight *create(struct necmon_display *display,
				       const struct necmon_status *status)
{
	struct necmon_backlight *backlight = kzalloc_obj(*backlight, GFP_KERNEL);
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.brightness = status->backlight,
		.max_brightness = status->backlight_max,
	};

	if (!backlight)
		return NULL;
	backlight->display = display;
	INIT_WORK(&backlight->refresh, refresh);
	backlight->device = backlight_device_register(dev_name(&display->dev), &display->dev,
						      backlight, &ops, &props);
	if (!IS_ERR(backlight->device))
		return backlight;
	kfree(backlight);
	return NULL;
}

void necmon_backlight_update(struct necmon_display *display, const struct necmon_status *status)
{
	struct necmon_backlight *backlight = display->backlight;

	if (backlight &&
	    (!status || status->backlight_max != backlight->device->props.max_brightness)) {
		cancel_work_sync(&backlight->refresh);
		backlight_device_unregister(backlight->device);
		kfree(backlight);
		backlight = NULL;
	}
	if (backlight)
		queue_work(system_freezable_wq, &backlight->refresh);
	else if (status && status->backlight != NECMON_UNKNOWN)
		backlight = create(display, status);
	display->backlight = backlight;
}
