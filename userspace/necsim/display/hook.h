/* SPDX-License-Identifier: GPL-2.0 */
/* The hooks of the parameters that do more than hold a value. See struct param_spec. */
#ifndef NECSIM_DISPLAY_HOOK_H
#define NECSIM_DISPLAY_HOOK_H

#include "display/display.h"

int hook_filter_input(const struct display *display, u16 value);
u16 hook_get_input(struct display *display);
void hook_set_input(struct display *display, u16 value);
void hook_step_channel(struct display *display, u16 value);
int hook_filter_mute(const struct display *display, u16 value);
u16 hook_get_power(struct display *display);
void hook_set_power(struct display *display, u16 value);
u16 hook_get_temperature(struct display *display);
void hook_set_temperature(struct display *display, u16 value);
u16 hook_get_fan_state(struct display *display);
void hook_set_fan_state(struct display *display, u16 value);
u16 hook_get_fan_mode(struct display *display);
void hook_set_fan_mode(struct display *display, u16 value);
u16 hook_get_dp_version(struct display *display);
void hook_set_dp_version(struct display *display, u16 value);
void hook_set_tile_size(struct display *display, u16 value);
int hook_filter_tile_enable(const struct display *display, u16 value);
void hook_enable_schedule(struct display *display, u16 value);
void hook_disable_schedule(struct display *display, u16 value);

#endif
