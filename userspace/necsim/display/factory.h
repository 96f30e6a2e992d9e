/* SPDX-License-Identifier: GPL-2.0 */
/* The state in which a display leaves the factory. */
#ifndef NECSIM_DISPLAY_FACTORY_H
#define NECSIM_DISPLAY_FACTORY_H

#include "display/display.h"

/* The display is switched on, and its clock shows the local time. */
void factory_init(struct display *display, unsigned int id, const struct model *model);

#endif
