/* SPDX-License-Identifier: GPL-2.0 */
/* The opcodes and values of parameters that code refers to. */
#ifndef NECSIM_DISPLAY_OPCODE_H
#define NECSIM_DISPLAY_OPCODE_H

/* An opcode is a page and a code: 02-78 is 0x0278. */
#define OP_BACKLIGHT	  0x0010
#define OP_CONTRAST	  0x0012
#define OP_INPUT	  0x0060
#define OP_VOLUME	  0x0062
#define OP_MUTE		  0x008d
#define OP_MONITOR_ID	  0x023e
#define OP_PIP_MODE	  0x0272
#define OP_SENSOR	  0x0278
#define OP_TEMPERATURE	  0x0279
#define OP_FAN		  0x027a
#define OP_FAN_MODE	  0x027d
#define OP_TILE_COLUMNS	  0x02d0
#define OP_TILE_ROWS	  0x02d1
#define OP_TILE_POSITION  0x02d2
#define OP_TILE_ENABLE	  0x02d3
#define OP_TILE_BEZEL	  0x02d5
#define OP_POWER_ON_DELAY 0x02d8
#define OP_GROUPS	  0x107f
#define OP_DP_PORT	  0x10f1
#define OP_DP_VERSION	  0x10f2

#define OP_WATCHDOG	   0x119b
#define OP_WATCHDOG_GRACE  0x119c
#define OP_WATCHDOG_PERIOD 0x119d

#define MUTE_ON	 1
#define MUTE_OFF 2

#define TILE_OFF  1
#define TILE_ON	  2
#define TILES_MAX 10 /* in a row, and in a column */

#endif
