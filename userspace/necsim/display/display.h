/* SPDX-License-Identifier: GPL-2.0 */
/* The state of one display. */
#ifndef NECSIM_DISPLAY_DISPLAY_H
#define NECSIM_DISPLAY_DISPLAY_H

#include <time.h>

#include "display/blob.h"
#include "display/chain_state.h"
#include "display/model.h"

/* The pages that hold parameters, with 256 codes on each. */
#define DISPLAY_PAGES 0x00, 0x02, 0x10, 0x11

#define SENSORS_MAX   3
#define FANS	      3
#define DP_PORTS      2
#define SCHEDULES     7
#define ASSET_SIZE    64
#define PIN_DIGITS    4
#define TIMING_SIZE   5
#define MAC_SIZE      6
#define FIRMWARE_SIZE 32

#define EVENTS_MAX	    30
#define EVENT_SIZE	    11
#define HOLIDAYS	    50
#define HOLIDAY_SIZE	    8
#define RULE_SIZE	    11
#define TIME_ZONE_MAX	    48
#define TIME_SERVER_SIZE    32
#define INPUT_NAME_SIZE	    14
#define KEY_LOCKS_SIZE	    7
#define COPY_SELECTION_SIZE 4
#define LAYOUTS		    5
#define TILE_LAYOUT_SIZE    4
#define PIP_LAYOUT_SIZE	    21

/* Values of the power mode. Those between are standby and suspend. */
#define POWER_ON  1
#define POWER_OFF 4

/* The bytes of a program of the schedule, in the order of the long form of the commands. */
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
#define HOUR_UNSET	 24
#define MINUTE_UNSET	 60

/* One display's copy of a parameter. A control command can change all of it but @spec. */
struct param {
	const struct param_spec *spec;
	u16 value;
	u16 max;
	bool supported;
	bool misreports; /* replies give @reported as the maximum, in place of @max */
	u16 reported;
	u32 sets; /* how many set requests have been acknowledged */
};

/* What a display does about one request. */
enum response {
	RESPONSE_NONE, /* sends nothing */
	RESPONSE_NULL, /* sends the NULL message */
	RESPONSE_REPLY,
	RESPONSE_SLOW, /* replies, and then begins a busy period */
	RESPONSE_MORE, /* replies, and has another reply to the same request */
	RESPONSE_ERR, /* sends "ERR", which is no frame */
};

enum mode {
	MODE_NORMAL,
	MODE_SILENT, /* ignores every request */
	MODE_NULL, /* answers as in a busy period, with NULL */
	MODE_SHARP, /* is set to Sharp's command format, and takes every request for a mistake */
};

/* What a display does while it is not on. From STANDBY_SILENT on, it ignores most requests. */
enum standby {
	STANDBY_ANSWER, /* serves what is marked in_standby, and refuses the rest */
	STANDBY_NULL, /* the same, but answers every parameter request with NULL */
	STANDBY_SILENT, /* obeys and acknowledges "power on" only */
	STANDBY_UNACKED, /* obeys "power on", but does not reply */
	STANDBY_DEAF, /* ignores "power on" too */
	STANDBY_POWER_ONLY, /* serves the power commands only */
};

/* What a display replies to the power status command while it answers all else with NULL. */
enum warming {
	WARMING_NULL,
	WARMING_POWER, /* its true power mode */
	WARMING_OFF, /* "off", as it might during a power-on delay */
};

/* Where NEC's sources disagree, which one a display follows. */
enum event_form {
	EVENT_FORM_ANY,
	EVENT_FORM_SHORT
};
enum rule_base {
	RULE_BASE_HEX,
	RULE_BASE_DECIMAL
};
enum locks_reply {
	LOCKS_REPLY_CB33,
	LOCKS_REPLY_CB32
};

struct play_record {
	time_t time; /* on the display's clock, taken as UTC */
	u8 input, event;
};

/* The log is @patterned records that follow from their number, and then @added of @records. */
struct playlog {
	u32 patterned, added;
	struct play_record records[256];
	u32 capacity, running, error, shift, wraps;
	bool last_on;
	u8 last_input;
};

/* Times are in milliseconds, except @since. */
struct watchdog {
	u16 state; /* as 11-9E reads */
	int64_t since; /* the last keep-alive, or when it was armed or expired */
	bool starting_up; /* it has expired, and had no keep-alive since */
	u32 step; /* what one count of the period and the start-up time stands for */
	u32 longest_gap;
	u32 expiries;
};

/*
 * Most members are the fields of the same name in necsim(1). Flags and enums are u32, because that
 * is the one type of number that ctl/field.c reads and writes.
 */
struct display {
	const struct model *model;
	struct blob model_name, serial, firmware, mac;
	u32 tuner, long_schedules, has_clock, has_weekend;

	u32 mains, power, mode, standby, warming;
	int64_t silent_until, null_until; /* the ends of the two phases of a busy period */
	int64_t delay_until; /* the end of its power-on delay */

	struct param params[sizeof((u8[]){ DISPLAY_PAGES })][256];
	u16 temperatures[SENSORS_MAX]; /* in half degrees Celsius */
	u32 fans[FANS];
	u32 fan_modes[SENSORS_MAX], dp_versions[DP_PORTS];
	struct blob diagnosis, timing;

	int64_t clock_offset; /* seconds from the monotonic clock to the display's, taken as UTC */
	u32 weekday_shift; /* days by which its weekday is ahead of the true one for its date */
	u32 dst;
	struct blob schedules[SCHEDULES];

	struct blob asset, pin, keys;
	u32 lock, channel_major, channel_minor;
	u32 saves, requests;
	struct watchdog watchdog;

	/* For the commands of the later generations. */
	struct blob events[EVENTS_MAX], holidays[HOLIDAYS];
	u32 weekend, event_form, read_status;
	struct blob summer_rule, time_server;
	u32 summer_time, rule_base, time_zone, time_server_on;
	struct blob capabilities, ip;
	u32 region, lan_mail, ping_fails;
	struct blob input_names[INPUTS_MAX + 1]; /* in the order of the generation's inputs */
	u32 power_save_mode, power_save_time, standby_time;
	struct blob key_locks;
	u32 locks_reply, cm_lock, emergency;
	struct blob tile_layouts[LAYOUTS], pip_layouts[LAYOUTS], copy_selection;
	u32 copies;
	u32 frame_lock, dual_chain, dual_chain_main, dual_chain_second, dual_chain_active;
	u32 dp_to_hdmi;
	struct chain_state chain;
	struct playlog playlog;
};

/* Return: the parameter, even if it is unsupported; NULL if it is on none of the pages. */
struct param *display_param(struct display *display, int opcode);

/* Return: the times that hold for this display, which are its model's unless the user gave any. */
struct pace display_pace(const struct display *display);

/* Begins a busy period at the time @from: first silence, and then NULL replies. */
void display_set_busy(struct display *display, int64_t from, u32 silent_ms, u32 null_ms);

void display_get_clock(const struct display *display, struct tm *time);

/*
 * Ignores @time's weekday, and takes the one that belongs to the date.
 * Return: false, with nothing changed, unless @time is a valid time from 2000 to 2099.
 */
bool display_set_clock(struct display *display, const struct tm *time);

/* @weekday is 0 for Sunday to 6, and need not agree with the date. */
void display_set_weekday(struct display *display, unsigned int weekday);

/* Return: false if there is no such program. They count from 0. */
bool display_enable_schedule(struct display *display, unsigned int program, bool enable);

#endif
