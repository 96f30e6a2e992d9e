/* SPDX-License-Identifier: GPL-2.0 */
/* The serdev driver: a back end that makes a bus of a UART with a "nec,multisync" node. */
#ifndef NECMON_SERDEV_H
#define NECMON_SERDEV_H

#ifdef CONFIG_NECMON_SERDEV

int necmon_serdev_init(void);

/* Removes its buses. */
void necmon_serdev_exit(void);

#else

static inline int necmon_serdev_init(void)
{
	return 0;
}

static inline void necmon_serdev_exit(void)
{
}

#endif

#endif
