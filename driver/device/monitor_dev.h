/* SPDX-License-Identifier: GPL-2.0 */
/* A display as user space sees it: the device necmonN-ID, its uevents and its class devices. */
#ifndef NECMON_MONITOR_DEV_H
#define NECMON_MONITOR_DEV_H

#include "device/bus_dev.h"

/**
 * struct necmon_monitor_dev - a display's device
 * @dev: the device
 * @bus: its chain; valid while @dev is registered
 * @id: its monitor ID
 * @lock: guards @announced
 * @announced: its status as of the last news, for uevents
 * @hwmon: its hwmon device, or NULL
 * @backlight: its backlight device, or NULL
 */
struct necmon_monitor_dev {
	struct device dev;
	struct necmon_bus *bus;
	unsigned int id;
	spinlock_t lock; /* see above */
	struct necmon_status announced;
	struct necmon_hwmon *hwmon;
	struct necmon_backlight *backlight;
};

extern const struct necmon_hotplug_ops necmon_monitor_dev_ops;

/**
 * necmon_to_monitor_dev() - the display that a device is
 * @dev: the device
 *
 * Return: the display.
 */
static inline struct necmon_monitor_dev *necmon_to_monitor_dev(const struct device *dev)
{
	return container_of(dev, struct necmon_monitor_dev, dev);
}

/**
 * necmon_monitor_dev_check() - log it if a class device could not be registered
 * @monitor_dev: whose
 * @class: the name of the class
 * @result: what was made, or an error pointer
 *
 * Return: @result, or NULL for an error.
 */
static inline void *necmon_monitor_dev_check(struct necmon_monitor_dev *monitor_dev,
					     const char *class, void *result)
{
	if (!IS_ERR(result))
		return result;
	dev_warn_ratelimited(&monitor_dev->dev, "cannot register its %s device: %pe\n", class,
			     result);
	return NULL;
}

/**
 * necmon_hwmon_update() - add, replace or remove a display's hwmon device
 * @monitor_dev: the display
 * @status: its status, or NULL if it is going away
 */
#ifdef CONFIG_NECMON_HWMON
void necmon_hwmon_update(struct necmon_monitor_dev *monitor_dev,
			 const struct necmon_status *status);
#else
static inline void necmon_hwmon_update(struct necmon_monitor_dev *monitor_dev,
				       const struct necmon_status *status)
{
}
#endif

/**
 * necmon_backlight_update() - add, refresh, replace or remove a display's backlight device
 * @monitor_dev: the display
 * @status: its status, or NULL if it is going away
 */
#ifdef CONFIG_NECMON_BACKLIGHT
void necmon_backlight_update(struct necmon_monitor_dev *monitor_dev,
			     const struct necmon_status *status);
#else
static inline void necmon_backlight_update(struct necmon_monitor_dev *monitor_dev,
					   const struct necmon_status *status)
{
}
#endif

#endif
