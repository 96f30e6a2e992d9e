/* SPDX-License-Identifier: GPL-2.0 */
/* The devices of standard kernel classes that a monitor gets as children. */
#ifndef NECMON_CLASS_H
#define NECMON_CLASS_H

#include "device/device.h"

extern const struct necmon_listener necmon_hwmon_listener;
extern const struct necmon_listener necmon_backlight_listener;
extern const struct necmon_listener necmon_wdt_listener;

/* Logs the failure to register a child. Return: @result, or NULL if that is an error pointer. */
static inline void *necmon_class_result(struct necmon_monitor_dev *monitor_dev, const char *class,
					void *result)
{
	if (!IS_ERR(result))
		return result;
	dev_warn_ratelimited(&monitor_dev->dev, "cannot register its %s device: %pe\n", class,
			     result);
	return NULL;
}

#endif
