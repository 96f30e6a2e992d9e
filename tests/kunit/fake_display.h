/* SPDX-License-Identifier: GPL-2.0 */
/* A display with the quirks that the transport must cope with. It runs on the fake clock. */
#ifndef NECMON_TEST_FAKE_DISPLAY_H
#define NECMON_TEST_FAKE_DISPLAY_H

#include "fixture.h"

#define FAKE_ON	 1
#define FAKE_OFF 4

/* How it replies, while it is off, to all but power commands. A silent one obeys only "on". */
enum fake_standby {
	FAKE_REFUSES,
	FAKE_SAYS_NULL,
	FAKE_SILENT,
};

/**
 * struct fake_display - a display; set its quirks and its @power, and zero the rest
 * @standby: see above
 * @silent_ms: for how long it ignores everything after a slow operation
 * @null_ms: for how long it then answers NULL
 * @tells_power: meanwhile it answers the power query
 * @mute: it obeys slow writes without replying
 * @dead: it does nothing at all
 * @power: its power mode
 * @input: parameter 00-60
 * @level: every other parameter
 * @keys: how many keys it has acted on
 * @slow_at: when its last slow operation was, or 0
 */
struct fake_display {
	enum fake_standby standby;
	unsigned int silent_ms;
	unsigned int null_ms;
	bool tells_power;
	bool mute;
	bool dead;
	unsigned int power;
	unsigned int input;
	unsigned int level;
	unsigned int keys;
	ktime_t slow_at;
};

bool fake_is_busy(const struct fake_display *display);

/* Have display @id act on a frame that is for it. Any reply arrives after @ms. */
void fake_respond(struct kunit *test, struct fake_display *display, unsigned int id,
		  const struct necmon_msg *msg, unsigned int ms);

#endif
