/* SPDX-License-Identifier: GPL-2.0 */
/* A display as user space sees it: the device necmonN-ID, its uevents and its class devices. */
#ifndef NECMON_MONITOR_DEV_H
#define NECMON_MONITOR_DEV_H

#include "device/bus_dev.h"

/**
 * struct necmon_display - a display's device
 * @dev: the device
 * @chain: its chain; valid while @dev is registered
 * @id: its monitor ID
 * @lock: guards @announced
 * @announced: its status as of the last news, for uevents
 * @hwmon: its hwmon device, or NULL
 * @backlight: its backlight device, or NULL
 */
struct necmon_display {
	struct device dev;
	struct necmon_chain *chain;
	unsigned int id;
	spinlock_t lock; /* see above */
	struct necmon_status announced;
	struct necmon_hwmon *hwmon;
	struct necmon_backlight *backlight;
};

extern const struct necmon_publisher_ops necmon_display_ops;

/**
 * necmon_to_display() - the display that a device is
 * @dev: the device
 *
 * Return: the display.
 */
static inline struct necmon_display *necmon_to_display(const struct device *dev)
{
	return container_of(dev, struct necmon_display, dev);
}

/**
 * necmon_display_check() - log it if a class device could not be registered
 * @display: whose
 * @class: the name of the class
 * @result: what was made, or an error pointer
 *
 * Return: @result, or NULL for an error.
 */
static inline void *necmon_display_check(struct necmon_display *display, const char *class,
					 void *result)
{
	if (!IS_ERR(result))
		return result;
	dev_warn_ratelimited(&display->dev, "cannot register its %s device: %pe\n", class, result);
	return NULL;
}

/**
 * necmon_hwmon_update() - add, replace or remove a display's hwmon device
 * @display: the display
 * @status: its status, or NULL if it is going away
 */
#ifdef CONFIG_NECMON_HWMON
void necmon_hwmon_update(struct necmon_display *display, const struct necmon_status *status);
#else
static inline void necmon_hwmon_update(struct necmon_display *display,
				       const struct necmon_status *status)
{
}
#endif

/**
 * necmon_backlight_update() - add, refresh, replace or remove a display's backlight device
 * @display: the display
 * @status: its status, or NULL if it is going away
 */
#ifdef CONFIG_NECMON_BACKLIGHT
void necmon_backlight_update(struct necmon_display *display, const struct necmon_status *status);
#else
static inline void necmon_backlight_update(struct necmon_display *display,
					   const struct necmon_status *status)
{
}
#endif

#endif
