/* SPDX-License-Identifier: GPL-2.0 */
/* The names of a display's inputs. */
#ifndef NECSIM_DISPLAY_INPUT_H
#define NECSIM_DISPLAY_INPUT_H

#include "display/display.h"

/* Inputs that the model lacks, which only a control command can select, share one name. */
struct blob *input_name(struct display *display, unsigned int code);
struct blob *input_present_name(struct display *display);

/* @code is an input of the model, or 0 for all. */
void input_reset_name(struct display *display, unsigned int code);

#endif
