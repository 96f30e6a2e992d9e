// SPDX-License-Identifier: GPL-2.0
/*
 * A display's temperatures and fan faults.
 *
 * The files that may wait for the line are attributes of our own. Newer hwmon cores hold a mutex for
 * the whole chip around hwmon_ops, and no signal ends another reader's wait for that.
 */
#include <linux/hwmon-sysfs.h>
#include <linux/hwmon.h>
#include <linux/slab.h>

#include "compat.h"
#include "core/sensors.h"
#include "frontend/frontend.h"

struct necmon_hwmon {
	struct necmon_monitor_dev *monitor_dev;
	struct device *dev;
	int sensors;
	char name[24];
};

static const char *const sensor_labels[NECMON_SENSORS_MAX] = {
	"Sensor 1", "Sensor 2", "Sensor 3", "Sensor 4",
	"Sensor 5", "Sensor 6", "Sensor 7", "Sensor 8",
};

static const char *const fan_labels[] = { "Fan 1", "Fan 2", "Fan 3" };

static umode_t necmon_hwmon_is_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
				       int channel)
{
	const struct necmon_hwmon *hwmon = data;

	if (type == hwmon_chip)
		return 0644;
	return type == hwmon_fan || channel < hwmon->sensors ? 0444 : 0;
}

static int necmon_hwmon_read_sensor(struct device *dev, unsigned int index, u16 *value)
{
	struct necmon_hwmon *hwmon = dev_get_drvdata(dev);

	return necmon_sensor_read(hwmon->monitor_dev->bus, hwmon->monitor_dev->id, index, value);
}

static ssize_t necmon_temperature_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u16 value;

	return necmon_hwmon_read_sensor(dev, to_sensor_dev_attr(attr)->index + 1, &value) ?:
		       sysfs_emit(buf, "%d\n", necmon_millidegrees(value));
}

static ssize_t necmon_fan_fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u16 faults;

	return necmon_hwmon_read_sensor(dev, NECMON_READING_FANS, &faults) ?:
		       sysfs_emit(buf, "%d\n", faults >> to_sensor_dev_attr(attr)->index & 1);
}

static SENSOR_DEVICE_ATTR_RO(temp1_input, necmon_temperature, 0);
static SENSOR_DEVICE_ATTR_RO(temp2_input, necmon_temperature, 1);
static SENSOR_DEVICE_ATTR_RO(temp3_input, necmon_temperature, 2);
static SENSOR_DEVICE_ATTR_RO(temp4_input, necmon_temperature, 3);
static SENSOR_DEVICE_ATTR_RO(temp5_input, necmon_temperature, 4);
static SENSOR_DEVICE_ATTR_RO(temp6_input, necmon_temperature, 5);
static SENSOR_DEVICE_ATTR_RO(temp7_input, necmon_temperature, 6);
static SENSOR_DEVICE_ATTR_RO(temp8_input, necmon_temperature, 7);
static SENSOR_DEVICE_ATTR_RO(fan1_fault, necmon_fan_fault, 0);
static SENSOR_DEVICE_ATTR_RO(fan2_fault, necmon_fan_fault, 1);
static SENSOR_DEVICE_ATTR_RO(fan3_fault, necmon_fan_fault, 2);

static struct attribute *reading_attrs[] = {
	&sensor_dev_attr_temp1_input.dev_attr.attr, &sensor_dev_attr_temp2_input.dev_attr.attr,
	&sensor_dev_attr_temp3_input.dev_attr.attr, &sensor_dev_attr_temp4_input.dev_attr.attr,
	&sensor_dev_attr_temp5_input.dev_attr.attr, &sensor_dev_attr_temp6_input.dev_attr.attr,
	&sensor_dev_attr_temp7_input.dev_attr.attr, &sensor_dev_attr_temp8_input.dev_attr.attr,
	&sensor_dev_attr_fan1_fault.dev_attr.attr,  &sensor_dev_attr_fan2_fault.dev_attr.attr,
	&sensor_dev_attr_fan3_fault.dev_attr.attr,  NULL,
};

static umode_t necmon_reading_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct necmon_hwmon *hwmon = dev_get_drvdata(kobj_to_dev(kobj));
	bool is_fan = index >= NECMON_SENSORS_MAX;

	return is_fan || index < hwmon->sensors ? attr->mode : 0;
}

static const struct attribute_group reading_group = {
	.attrs = reading_attrs,
	.is_visible = necmon_reading_is_visible,
};
__ATTRIBUTE_GROUPS(reading);

static int necmon_hwmon_read_interval(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				      int channel, long *value)
{
	struct necmon_hwmon *hwmon = dev_get_drvdata(dev);

	*value = READ_ONCE(hwmon->monitor_dev->bus->transport.tunables[NECMON_CACHE_MS]);
	return 0;
}

static int necmon_hwmon_read_label(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				   int channel, const char **label)
{
	*label = type == hwmon_temp ? sensor_labels[channel] : fan_labels[channel];
	return 0;
}

/* update_interval is the bus's cache_ms. By hwmon's custom a value out of range is clamped. */
static int necmon_hwmon_write_interval(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				       int channel, long value)
{
	struct necmon_hwmon *hwmon = dev_get_drvdata(dev);
	struct necmon_bus *bus = hwmon->monitor_dev->bus;

	necmon_bus_lock(bus);
	necmon_bus_tune(bus, NECMON_CACHE_MS, clamp_val(value, 0, NECMON_DAY_MS));
	necmon_bus_run_and_unlock(bus);
	return 0;
}

static const struct hwmon_ops ops = {
	.is_visible = necmon_hwmon_is_visible,
	.read = necmon_hwmon_read_interval,
	.read_string = necmon_hwmon_read_label,
	.write = necmon_hwmon_write_interval,
};

static const struct hwmon_channel_info *channels[] = {
	HWMON_CHANNEL_INFO(chip, HWMON_C_UPDATE_INTERVAL),
	HWMON_CHANNEL_INFO(temp, HWMON_T_LABEL, HWMON_T_LABEL, HWMON_T_LABEL, HWMON_T_LABEL,
			   HWMON_T_LABEL, HWMON_T_LABEL, HWMON_T_LABEL, HWMON_T_LABEL),
	HWMON_CHANNEL_INFO(fan, HWMON_F_LABEL, HWMON_F_LABEL, HWMON_F_LABEL),
	NULL,
};

static const struct hwmon_chip_info chip = { .ops = &ops, .info = channels };

static struct necmon_hwmon *necmon_hwmon_create(struct necmon_monitor_dev *monitor_dev, int sensors)
{
	struct necmon_hwmon *hwmon = kzalloc_obj(*hwmon, GFP_KERNEL);
	int err;

	if (!hwmon)
		return ERR_PTR(-ENOMEM);
	hwmon->monitor_dev = monitor_dev;
	hwmon->sensors = sensors;
	snprintf(hwmon->name, sizeof(hwmon->name), "necmon%u_%u",
		 monitor_dev->bus->transport.number, monitor_dev->id);
	hwmon->dev = hwmon_device_register_with_info(&monitor_dev->dev, hwmon->name, hwmon, &chip,
						     reading_groups);
	err = PTR_ERR_OR_ZERO(hwmon->dev);
	if (!err)
		return hwmon;
	kfree(hwmon);
	return ERR_PTR(err);
}

static void necmon_hwmon_remove(struct necmon_monitor_dev *monitor_dev)
{
	if (!monitor_dev->hwmon)
		return;
	hwmon_device_unregister(monitor_dev->hwmon->dev);
	kfree(monitor_dev->hwmon);
	monitor_dev->hwmon = NULL;
}

/* The device is replaced if the number of sensors changes. After a failure, each event tries again. */
static void necmon_hwmon_update(struct necmon_monitor_dev *monitor_dev,
				const struct necmon_monitor_event *event)
{
	int sensors = event->status.sensors;

	if (monitor_dev->hwmon && monitor_dev->hwmon->sensors != sensors)
		necmon_hwmon_remove(monitor_dev);
	if (!monitor_dev->hwmon && sensors != NECMON_UNKNOWN)
		monitor_dev->hwmon = necmon_class_result(monitor_dev, "hwmon",
							 necmon_hwmon_create(monitor_dev, sensors));
}

const struct necmon_listener necmon_hwmon_listener = {
	.monitor_event = necmon_hwmon_update,
	.monitor_removing = necmon_hwmon_remove,
};
