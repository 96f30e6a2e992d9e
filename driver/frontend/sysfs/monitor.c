// SPDX-License-Identifier: GPL-2.0
/* A monitor's files that show its status, and send nothing. */
#include "core/sync.h"
#include "device/device.h"
#include "frontend/sysfs/sysfs.h"

static int necmon_dev_status(struct device *dev, struct necmon_status *status)
{
	struct necmon_monitor_dev *monitor_dev = necmon_to_monitor_dev(dev);

	return necmon_sync_status(monitor_dev->bus, monitor_dev->id, status);
}

static ssize_t necmon_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", necmon_to_monitor_dev(dev)->id);
}
static NECMON_ATTR_RO(id);

static ssize_t necmon_model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return necmon_dev_status(dev, &status) ?: sysfs_emit(buf, "%s\n", status.model);
}
static NECMON_ATTR_RO(model);

static ssize_t necmon_serial_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return necmon_dev_status(dev, &status) ?: sysfs_emit(buf, "%s\n", status.serial);
}
static NECMON_ATTR_RO(serial);

static ssize_t necmon_online_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return necmon_dev_status(dev, &status) ?: sysfs_emit(buf, "%d\n", status.online);
}
static NECMON_ATTR_RO(online);

static struct attribute *status_attrs[] = {
	&dev_attr_id.attr, &dev_attr_model.attr, &dev_attr_serial.attr, &dev_attr_online.attr, NULL,
};

static const struct attribute_group status_group = { .attrs = status_attrs };

const struct attribute_group *necmon_monitor_groups[] = {
	&status_group,
	&necmon_controls_group,
	NULL,
};
