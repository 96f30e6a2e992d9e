// SPDX-License-Identifier: GPL-2.0
/*
 * A monitor's backlight class device, on buses that track the level.
 *
 * The class calls us under a mutex. The device's other users wait for that, console blanking too,
 * and no signal ends their wait. So our waits for the line have a limit, which is short for a read.
 */
#include <linux/backlight.h>
#include <linux/slab.h>

#include "compat.h"
#include "core/sync.h"
#include "frontend/frontend.h"

#define WAIT_MIN_MS 1000U
#define WAIT_MAX_MS 10000U

struct necmon_backlight {
	struct necmon_monitor_dev *monitor_dev;
	struct backlight_device *device;
	struct work_struct refresh;
	/* These two are under the class's mutex. */
	int power; /* "bl_power", as of the last update_status() */
	u64 fail_until; /* until then, in jiffies, readers fail at once */
};

static int necmon_backlight_known_level(struct necmon_monitor_dev *monitor_dev,
					struct backlight_device *device)
{
	struct necmon_status status;

	if (necmon_sync_status(monitor_dev->bus, monitor_dev->id, &status) ||
	    status.backlight == NECMON_UNKNOWN)
		return READ_ONCE(device->props.brightness);
	return min(status.backlight, device->props.max_brightness);
}

static int necmon_backlight_update_status(struct backlight_device *device)
{
	struct necmon_backlight *backlight = bl_get_data(device);
	struct necmon_monitor_dev *monitor_dev = backlight->monitor_dev;
	int err;

	/*
	 * Only "bl_power" was written. Send nothing: the level that the class remembers may be out
	 * of date.
	 */
	if (backlight->power != device->props.power) {
		backlight->power = device->props.power;
		return 0;
	}
	err = necmon_sync_write(monitor_dev->bus, NECMON_ADDR_ID(monitor_dev->id),
				necmon_control_by_opcode(NECMON_OP_BACKLIGHT),
				device->props.brightness, msecs_to_jiffies(WAIT_MAX_MS));
	/* Otherwise "brightness" would go on showing the level that failed. */
	if (err)
		device->props.brightness = necmon_backlight_known_level(monitor_dev, device);
	return err;
}

/* Long enough for an exchange in flight, and then ours. */
static long necmon_backlight_read_wait(struct necmon_bus *bus)
{
	u32 ms = READ_ONCE(bus->transport.tunables[NECMON_TIMEOUT_MS]) +
		 2 * READ_ONCE(bus->transport.tunables[NECMON_INTERVAL_MS]);

	return msecs_to_jiffies(clamp(ms, WAIT_MIN_MS, WAIT_MAX_MS));
}

static int necmon_backlight_get_brightness(struct backlight_device *device)
{
	struct necmon_backlight *backlight = bl_get_data(device);
	struct necmon_monitor_dev *monitor_dev = backlight->monitor_dev;
	long wait = necmon_backlight_read_wait(monitor_dev->bus);
	struct necmon_msg msg;
	int err;

	if (current_work() == &backlight->refresh)
		return necmon_backlight_known_level(monitor_dev, device);
	if (time_is_after_jiffies64(backlight->fail_until))
		return -EBUSY;

	necmon_msg_get(&msg, NECMON_ADDR_ID(monitor_dev->id), NECMON_OP_BACKLIGHT);
	err = necmon_sync_read(monitor_dev->bus, &msg, 0, wait);
	/* Any user may read. Readers queue for the mutex, and their waits must not add up. */
	if (err == -EBUSY)
		backlight->fail_until = get_jiffies_64() + msecs_to_jiffies(WAIT_MIN_MS);
	return err ?: necmon_reply_param(&msg).value;
}

/* Ignore console blanking, which must not dim a sign. */
static NECMON_BLANKED_RESULT necmon_backlight_controls_device(struct backlight_device *device,
							      NECMON_BLANKED_DEVICE *blanked)
{
	return false;
}

static const struct backlight_ops ops = {
	.update_status = necmon_backlight_update_status,
	.get_brightness = necmon_backlight_get_brightness,
	.controls_device = necmon_backlight_controls_device,
};

/* Tools step up and down from "brightness", so it has to follow changes made in other ways. */
static void necmon_backlight_refresh(struct work_struct *work)
{
	struct necmon_backlight *backlight = container_of(work, struct necmon_backlight, refresh);
	struct backlight_device *device = backlight->device;

	if (necmon_backlight_known_level(backlight->monitor_dev, device) !=
	    READ_ONCE(device->props.brightness))
		backlight_force_update(device, BACKLIGHT_UPDATE_HOTKEY);
}

static struct necmon_backlight *necmon_backlight_create(struct necmon_monitor_dev *monitor_dev,
							const struct necmon_status *status)
{
	struct necmon_backlight *backlight = kzalloc_obj(*backlight, GFP_KERNEL);
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.brightness = status->backlight,
		.max_brightness = status->backlight_max,
	};
	int err;

	if (!backlight)
		return ERR_PTR(-ENOMEM);
	backlight->monitor_dev = monitor_dev;
	INIT_WORK(&backlight->refresh, necmon_backlight_refresh);
	backlight->device = backlight_device_register(dev_name(&monitor_dev->dev),
						      &monitor_dev->dev, backlight, &ops, &props);
	err = PTR_ERR_OR_ZERO(backlight->device);
	if (!err)
		return backlight;
	kfree(backlight);
	return ERR_PTR(err);
}

static void necmon_backlight_remove(struct necmon_monitor_dev *monitor_dev)
{
	struct necmon_backlight *backlight = monitor_dev->backlight;

	if (!backlight)
		return;
	cancel_work_sync(&backlight->refresh);
	backlight_device_unregister(backlight->device);
	kfree(backlight);
	monitor_dev->backlight = NULL;
}

/* The device is replaced if the maximum changes. After a failure, each event tries again. */
static void necmon_backlight_update(struct necmon_monitor_dev *monitor_dev,
				    const struct necmon_monitor_event *event)
{
	const struct necmon_status *status = &event->status;

	if (monitor_dev->backlight &&
	    monitor_dev->backlight->device->props.max_brightness != status->backlight_max)
		necmon_backlight_remove(monitor_dev);
	if (monitor_dev->backlight)
		queue_work(system_freezable_wq, &monitor_dev->backlight->refresh);
	else if (status->backlight != NECMON_UNKNOWN)
		monitor_dev->backlight =
			necmon_class_result(monitor_dev, "backlight",
					    necmon_backlight_create(monitor_dev, status));
}

const struct necmon_listener necmon_backlight_listener = {
	.monitor_event = necmon_backlight_update,
	.monitor_removing = necmon_backlight_remove,
};
