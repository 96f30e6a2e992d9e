// SPDX-License-Identifier: GPL-2.0
/*
 * The serdev driver: a back end that makes a bus of a UART with a "nec,multisync" node.
 * devicetree/bindings/misc/nec,multisync.yaml is the binding.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/serdev.h>

#include "backend/backend.h"
#include "compat.h"

#define IDS_PROPERTY "nec,monitor-ids"

static size_t necmon_serdev_write(void *data, const u8 *bytes, size_t count)
{
	return max(serdev_device_write_buf(data, bytes, count), 0);
}

/* Serdev cannot tell. But its ports are UARTs, and with no flow control those never stop. */
static bool necmon_serdev_tx_pending(void *data)
{
	return false;
}

static bool necmon_serdev_tx_flush(void *data)
{
	serdev_device_write_flush(data);
	return true;
}

static const struct necmon_backend_ops backend_ops = {
	.write = necmon_serdev_write,
	.tx_pending = necmon_serdev_tx_pending,
	.tx_flush = necmon_serdev_tx_flush,
};

struct necmon_serdev {
	struct necmon_bus_dev *bus_dev; /* NULL at first, since the port has to be opened before */
};

static NECMON_SERDEV_COUNT necmon_serdev_receive(struct serdev_device *serdev, const u8 *bytes,
						 size_t count)
{
	struct necmon_serdev *port = serdev_device_get_drvdata(serdev);
	/* Pairs with the store in necmon_serdev_probe(). */
	struct necmon_bus_dev *bus_dev = smp_load_acquire(&port->bus_dev);

	if (bus_dev)
		necmon_backend_rx(bus_dev, bytes, NULL, count);
	return count;
}

/* It needs no write_wakeup: a frame fits a UART's buffer, and the transport retries a short write. */
static const struct serdev_device_ops serdev_ops = { .receive_buf = necmon_serdev_receive };

/* Return: the first of the IDs, 0 if none is listed, or an error. */
static int necmon_serdev_read_ids(struct device *dev, unsigned long *ids)
{
	u32 list[NECMON_ID_MAX];
	int count;

	if (!device_property_present(dev, IDS_PROPERTY))
		return 0;
	count = device_property_count_u32(dev, IDS_PROPERTY);
	if (count < 1 || count > NECMON_ID_MAX ||
	    device_property_read_u32_array(dev, IDS_PROPERTY, list, count))
		return dev_err_probe(dev, -EINVAL, IDS_PROPERTY " is no list of 1 to 100 IDs\n");
	for (int i = 0; i < count; i++) {
		if (list[i] < 1 || list[i] > NECMON_ID_MAX)
			return dev_err_probe(dev, -EINVAL,
					     IDS_PROPERTY ": %u is no monitor ID from 1 to 100\n",
					     list[i]);
		__set_bit(list[i], ids);
	}
	return list[0];
}

/* The bus is of use even if these fail. */
static void necmon_serdev_configure(struct necmon_bus_dev *bus_dev, const unsigned long *ids,
				    unsigned int watchdog_id)
{
	struct necmon_bus *bus = &bus_dev->bus;
	int watchdog_err, err = 0;

	necmon_bus_lock(bus);
	/* First, so that its display is the first to be identified. */
	watchdog_err = necmon_watchdog_set_id(bus, watchdog_id);
	if (!bitmap_empty(ids, NECMON_IDS))
		err = necmon_bus_declare(bus, ids);
	necmon_bus_run_and_unlock(bus);
	if (watchdog_err)
		dev_warn(&bus_dev->dev, "cannot have a watchdog: %pe\n", ERR_PTR(watchdog_err));
	if (err)
		dev_warn(&bus_dev->dev, "cannot add all displays: %pe\n", ERR_PTR(err));
}

static int necmon_serdev_open(struct serdev_device *serdev)
{
	int err;

	serdev_device_set_client_ops(serdev, &serdev_ops);
	err = serdev_device_open(serdev);
	if (err)
		return dev_err_probe(&serdev->dev, err, "cannot open the port\n");
	/* It opens as 8N1, but with hardware flow control. */
	serdev_device_set_baudrate(serdev, NECMON_BAUD);
	serdev_device_set_flow_control(serdev, false);
	return 0;
}

static int necmon_serdev_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	struct necmon_serdev *port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	const struct necmon_backend backend = {
		.ops = &backend_ops,
		.data = serdev,
		.parent = dev,
		.port_name = dev_name(dev),
	};
	DECLARE_BITMAP(ids, NECMON_IDS) = {};
	struct necmon_bus_dev *bus_dev;
	int first_id, err;

	if (!port)
		return -ENOMEM;
	first_id = necmon_serdev_read_ids(dev, ids);
	if (first_id < 0)
		return first_id;
	serdev_device_set_drvdata(serdev, port);
	err = necmon_serdev_open(serdev);
	if (err)
		return err;

	bus_dev = necmon_bus_dev_create(&backend);
	if (IS_ERR(bus_dev)) {
		serdev_device_close(serdev);
		return PTR_ERR(bus_dev);
	}
	/* Pairs with the load in necmon_serdev_receive(). */
	smp_store_release(&port->bus_dev, bus_dev);
	necmon_serdev_configure(bus_dev, ids,
				device_property_read_bool(dev, "nec,compute-module") ?
					first_id ?: 1 :
					0);
	return 0;
}

/* The port stays open for the removal, which may have a watchdog to disarm. */
static void necmon_serdev_remove(struct serdev_device *serdev)
{
	struct necmon_serdev *port = serdev_device_get_drvdata(serdev);

	necmon_bus_dev_remove(port->bus_dev);
	serdev_device_close(serdev);
	necmon_bus_dev_put(port->bus_dev);
}

static const struct of_device_id necmon_of_match[] = { { .compatible = "nec,multisync" }, {} };
#ifdef CONFIG_64BIT
MODULE_DEVICE_TABLE(of, necmon_of_match);
#else
/* The same by hand, since Debian's 64-bit modpost rejects the table in a 32-bit cross build. */
MODULE_ALIAS("of:N*T*Cnec,multisync");
MODULE_ALIAS("of:N*T*Cnec,multisyncC*");
#endif

static struct serdev_device_driver serdev_driver = {
	.driver = { .name = "necmon", .of_match_table = necmon_of_match },
	.probe = necmon_serdev_probe,
	.remove = necmon_serdev_remove,
};

int __init necmon_serdev_init(void)
{
	return serdev_device_driver_register(&serdev_driver);
}

void necmon_serdev_exit(void)
{
	serdev_device_driver_unregister(&serdev_driver);
}
