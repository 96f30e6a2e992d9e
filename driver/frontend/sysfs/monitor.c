// SPDX-License-Identifier: GPL-2.0
/* A display's files that never touch the line. */
#include "device/monitor_dev.h"
#include "frontend/sysfs/sysfs.h"
#include "core/sync.h"

static int status_of(struct device *dev, struct necmon_status *status)
{
	struct necmon_display *display = necmon_to_display(dev);

	return necmon_status(display->chain, display->id, status);
}

static ssize_t id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", necmon_to_display(dev)->id);
}
static DEVICE_ATTR_RO(id);

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return status_of(dev, &status) ?: sysfs_emit(buf, "%s\n", status.model);
}
static DEVICE_ATTR_RO(model);

static ssize_t serial_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return status_of(dev, &status) ?: sysfs_emit(buf, "%s\n", status.serial);
}
static DEVICE_ATTR_RO(serial);

static ssize_t online_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return status_of(dev, &status) ?: sysfs_emit(buf, "%d\n", status.online);
}
static DEVICE_ATTR_RO(online);

static struct attribute *status_attrs[] = {
	&dev_attr_id.attr, &dev_attr_model.attr, &dev_attr_serial.attr, &dev_attr_online.attr, NULL,
};

static const struct attribute_group status_group = { .attrs = status_attrs };

const struct attribute_group *necmon_display_groups[] = {
	&status_group,
	&necmon_controls_group,
	NULL,
};
