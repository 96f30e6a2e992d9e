// SPDX-License-Identifier: GPL-2.0
/* A display's temperatures and fan faults. */
#include <linux/hwmon.h>
#include <linux/slab.h>

#include "frontend/display.h"
#include "model/access.h"

struct necmon_hwmon {
	struct necmon_display *display;
	struct device *dev;
	int sensors;
	char name[24];
};

static const char *const sensor_labels[NECMON_SENSORS_MAX] = {
	"Sensor 1", "Sensor 2", "Sensor 3", "Sensor 4",
	"Sensor 5", "Sensor 6", "Sensor 7", "Sensor 8",
};

static const char *const fan_labels[] = { "Fan 1", "Fan 2", "Fan 3" };

static umode_t is_visible(const void *data, enum hwmon_sensor_types type, u32 attr, int channel)
{
	const struct necmon_hwmon *hwmon = data;

	if (type == hwmon_chip)
		return 0644;
	return type == hwmon_fan || channel < hwmon->sensors ? 0444 : 0;
}

static int read_temperature(struct necmon_display *display, int channel, long *value)
{
	struct necmon_msg msg;
	int err;

	necmon_msg_get(&msg, NECMON_ADDR_ID(display->id), NECMON_OP_TEMPERATURE);
	err = necmon_read(display->chain, &msg, channel + 1, MAX_SCHEDULE_TIMEOUT);
	if (!err)
		*value = necmon_millidegrees(necmon_reply_param(&msg).value);
	return err;
}

static int read_fan_fault(struct necmon_display *display, int channel, long *value)
{
	struct necmon_diagnosis diagnosis;
	struct necmon_msg msg;
	int err;

	necmon_msg_command(&msg, NECMON_ADDR_ID(display->id), NECMON_CMD_DIAGNOSIS);
	err = necmon_read(display->chain, &msg, 0, MAX_SCHEDULE_TIMEOUT);
	if (err)
		return err;
	necmon_reply_diagnosis(&msg, &diagnosis);
	*value = necmon_diagnosis_has(&diagnosis, NECMON_FAULT_FAN1 + channel);
	return 0;
}

static int read_value(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
		      long *value)
{
	struct necmon_hwmon *hwmon = dev_get_drvdata(dev);

	if (type == hwmon_temp)
		return read_temperature(hwmon->display, channel, value);
	if (type == hwmon_fan)
		return read_fan_fault(hwmon->display, channel, value);
	*value = READ_ONCE(hwmon->display->chain->bus.tunables[NECMON_CACHE_MS]);
	return 0;
}

static int read_label(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
		      const char **label)
{
	*label = type == hwmon_temp ? sensor_labels[channel] : fan_labels[channel];
	return 0;
}

/* update_interval is the bus's cache_ms. By hwmon's custom a value out of range is clamped. */
static int write_interval(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
			  long value)
{
	struct necmon_hwmon *hwmon = dev_get_drvdata(dev);
	struct necmon_chain *chain = hwmon->display->chain;

	necmon_bus_lock(&chain->bus);
	necmon_chain_tune(chain, NECMON_CACHE_MS, clamp_val(value, 0, NECMON_DAY_MS));
	necmon_bus_unlock(&chain->bus);
	return 0;
}

static const struct hwmon_ops ops = {
	.is_visible = is_visible,
	.read = read_value,
	.read_string = read_label,
	.write = write_interval,
};

#define SENSOR (HWMON_T_INPUT | HWMON_T_LABEL)
#define FAN    (HWMON_F_FAULT | HWMON_F_LABEL)

static const struct hwmon_channel_info *channels[] = {
	HWMON_CHANNEL_INFO(chip, HWMON_C_UPDATE_INTERVAL),
	HWMON_CHANNEL_INFO(temp, SENSOR, SENSOR, SENSOR, SENSOR, SENSOR, SENSOR, SENSOR, SENSOR),
	HWMON_CHANNEL_INFO(fan, FAN, FAN, FAN),
	NULL,
};

static const struct hwmon_chip_info chip = { .ops = &ops, .info = channels };

static struct necmon_hwmon *create(struct necmon_display *display, int sensors)
{
	struct necmon_hwmon *hwmon = kzalloc(sizeof(*hwmon), GFP_KERNEL);

	if (!hwmon)
		return NULL;
	hwmon->display = display;
	hwmon->sensors = sensors;
	snprintf(hwmon->name, sizeof(hwmon->name), "necmon%u_%u", display->chain->bus.number,
		 display->id);
	hwmon->dev = hwmon_device_register_with_info(&display->dev, hwmon->name, hwmon, &chip,
						     NULL);
	if (!IS_ERR(hwmon->dev))
		return hwmon;
	kfree(hwmon);
	return NULL;
}

/* What fails for lack of memory is tried again with the next news. */
void necmon_hwmon_update(struct necmon_display *display, const struct necmon_status *status)
{
	int sensors = status ? status->sensors : NECMON_UNKNOWN;

	if (display->hwmon && display->hwmon->sensors != sensors) {
		hwmon_device_unregister(display->hwmon->dev);
		kfree(display->hwmon);
		display->hwmon = NULL;
	}
	if (!display->hwmon && sensors != NECMON_UNKNOWN)
		display->hwmon = create(display, sensors);
}
