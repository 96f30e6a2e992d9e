/* SPDX-License-Identifier: GPL-2.0 */
/* The state of one display. */
#ifndef NECSIM_DISPLAY_DISPLAY_H
#define NECSIM_DISPLAY_DISPLAY_H

#include <time.h>

#include "codec/frame.h"
#include "display/model.h"

#define PARAM_PAGES   4
#define SENSORS_MAX   3
#define FANS	      3
#define SCHEDULES     7
#define ASSET_SIZE    64
#define PIN_DIGITS    4
#define TIMING_SIZE   5
#define MAC_SIZE      6
#define FIRMWARE_SIZE 32

/* As many bytes as fit a reply in hex pairs, behind its code. */
#define BLOB_MAX ((NECMON_BODY_MAX - 4) / 2)

/* Bytes that need not be text. Those past @len are zero. */
struct blob {
	size_t len;
	u8 bytes[BLOB_MAX];
};

/* The bytes of a schedule, in the order of the long form. */
enum {
	SCHEDULE_ON_HOUR,
	SCHEDULE_ON_MINUTE,
	SCHEDULE_OFF_HOUR,
	SCHEDULE_OFF_MINUTE,
	SCHEDULE_INPUT,
	SCHEDULE_DAYS,
	SCHEDULE_FLAGS,
	SCHEDULE_PICTURE_MODE,
	SCHEDULE_SIZE,
};

#define SCHEDULE_ENABLED BIT(2)

/**
 * struct param - a parameter of a display
 * @value: its value
 * @min: the lowest value that a set changes it to
 * @max: the highest
 * @kind: an &enum param_kind
 * @supported: the display has it
 * @misreports: its replies give @reported as the maximum
 * @reported: see @misreports
 * @sets: how many sets for it the display has accepted
 */
struct param {
	u16 value;
	u16 min;
	u16 max;
	u8 kind;
	bool supported;
	bool misreports;
	u16 reported;
	u32 sets;
};

/* Values of the power mode. Those between are standby and suspend. */
#define POWER_ON  1
#define POWER_OFF 4

/* What a display does about one request. */
enum response {
	RESPONSE_NONE, /* sends nothing */
	RESPONSE_NULL, /* sends the NULL message */
	RESPONSE_REPLY,
	RESPONSE_SLOW, /* replies, and then begins a busy period */
};

/* What a display does with every request. */
enum mode {
	MODE_NORMAL,
	MODE_SILENT,
	MODE_NULL,
};

/**
 * enum standby - what a display does while it is not on
 * @STANDBY_ANSWER: it serves power, identity and diagnosis, and refuses the rest
 * @STANDBY_NULL: the same, but with NULL for parameters too
 * @STANDBY_SILENT: it obeys and acknowledges "power on", and ignores the rest
 * @STANDBY_UNACKED: it obeys "power on" without a word
 * @STANDBY_DEAF: only the remote control wakes it
 */
enum standby {
	STANDBY_ANSWER,
	STANDBY_NULL,
	STANDBY_SILENT,
	STANDBY_UNACKED,
	STANDBY_DEAF,
};

/**
 * enum warming - what a display says to the power status query while it answers NULL
 * @WARMING_NULL: NULL too
 * @WARMING_POWER: its power mode
 * @WARMING_OFF: "off", as it might during a power-on delay
 */
enum warming {
	WARMING_NULL,
	WARMING_POWER,
	WARMING_OFF,
};

/* Most members are the control channel's fields of the same name; see necsim(1). */
struct display {
	const struct model *model;
	struct blob model_name, serial, firmware, mac;
	u32 tuner, long_schedules;

	u32 mains, power, mode, standby, warming;
	int64_t silent_until, null_until;

	struct param params[PARAM_PAGES][256];
	u16 temperatures[SENSORS_MAX];
	u32 fans[FANS];
	struct blob diagnosis, timing;

	/* The clock reads the monotonic time plus the offset, in seconds, as if it were UTC. */
	int64_t clock_offset;
	u32 weekday_shift, dst;
	struct blob schedules[SCHEDULES];

	struct blob asset, pin, keys;
	u32 lock, channel_major, channel_minor;
	u32 saves, requests;
};

/**
 * display_init() - set up a display as it leaves the factory, switched on
 * @display: the display
 * @id: its monitor ID
 * @model: its model
 */
void display_init(struct display *display, unsigned int id, const struct model *model);

/**
 * display_reset() - put the stored parameters back to their initial values, all but the ID
 * @display: the display
 */
void display_reset(struct display *display);

/**
 * display_param() - find a parameter, supported or not
 * @display: the display
 * @opcode: its page and code
 *
 * Return: the parameter, or NULL if no display has that page.
 */
struct param *display_param(struct display *display, int opcode);

/**
 * display_set_busy() - make a display silent for a time, then answer NULL for a time
 * @display: the display
 * @from: when that begins
 * @silent_ms: the first time
 * @null_ms: the second
 */
void display_set_busy(struct display *display, int64_t from, u32 silent_ms, u32 null_ms);

/**
 * display_get_clock() - read a display's clock
 * @display: the display
 * @time: where to; its weekday is the one that the display believes in
 */
void display_get_clock(const struct display *display, struct tm *time);

/**
 * display_set_clock() - set a display's clock, with the weekday that belongs to the date
 * @display: the display
 * @time: the year to the second
 *
 * Return: false, with nothing changed, unless that is a real time from 2000 to 2099.
 */
bool display_set_clock(struct display *display, const struct tm *time);

/**
 * display_set_weekday() - tell a display which day of the week it is, right or wrong
 * @display: the display
 * @weekday: 0 for Sunday to 6
 */
void display_set_weekday(struct display *display, unsigned int weekday);

/**
 * blob_set() - replace the bytes of a blob
 * @blob: the blob
 * @bytes: the bytes
 * @len: how many, %BLOB_MAX at most
 */
void blob_set(struct blob *blob, const void *bytes, size_t len);

#endif
