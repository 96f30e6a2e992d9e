// SPDX-License-Identifier: GPL-2.0
#include "backend/backend.h"

#include "watchdog/watchdog.h"

void necmon_backend_rx(struct necmon_bus_dev *bus_dev, const u8 *bytes, const u8 *errors,
		       size_t count)
{
	struct necmon_transport *tp = &bus_dev->bus.transport;
	size_t start = 0;

	necmon_transport_lock(tp);
	/* Leave a bad byte out, which is sure to spoil its frame. The check byte might pass. */
	for (size_t i = 0; errors && i < count; i++) {
		if (!errors[i])
			continue;
		tp->stats[NECMON_STAT_RX_LINE_ERRORS]++;
		necmon_transport_rx(tp, bytes + start, i - start);
		start = i + 1;
	}
	necmon_transport_rx(tp, bytes + start, count - start);
	necmon_transport_run_and_unlock(tp);
}

void necmon_backend_tx_wakeup(struct necmon_bus_dev *bus_dev)
{
	necmon_transport_wake(&bus_dev->bus.transport);
}

void necmon_backend_closing(struct necmon_bus_dev *bus_dev)
{
	necmon_watchdog_shutdown(&bus_dev->bus, false);
}

void necmon_backend_hangup(struct necmon_bus_dev *bus_dev)
{
	necmon_transport_stop(&bus_dev->bus.transport);
}
