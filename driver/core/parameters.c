// SPDX-License-Identifier: GPL-2.0
#include "core/parameters.h"

static const u8 pages[] = { 0x00, 0x02, 0x10, 0x11 };

static_assert(ARRAY_SIZE(pages) * 256 == NECMON_PARAMETERS);

/* The maxima of these follow the signal or other settings, so they are asked for each time. */
static const u16 varying[] = {
	0x000e, 0x003e, /* pixel clock and its phase */
	0x0020, 0x0030, /* position of the picture */
	0x0238, 0x0239, /* position of the menu */
	0x0250, 0x0251, /* resolution */
	0x02cc, 0x02cd, /* position of the zoomed picture */
	0x02d2, /* position in a wall */
	0x1198, 0x1199, /* offset within the bezel */
};

/* Return: the index into the tables, or -1. */
static int necmon_parameter_index(int opcode)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(pages); i++) {
		if (opcode >> 8 == pages[i])
			return i << 8 | (opcode & 0xff);
	}
	return -1;
}

void necmon_parameters_answered(struct necmon_parameters *parameters, int opcode,
				struct necmon_param reply)
{
	int index = necmon_parameter_index(opcode);

	if (index < 0)
		return;
	parameters->maxima[index] = necmon_param_has_max(reply) ? reply.max : 0;
}

u16 necmon_parameters_maximum(const struct necmon_parameters *parameters, int opcode)
{
	int index = necmon_parameter_index(opcode);

	for (unsigned int i = 0; i < ARRAY_SIZE(varying); i++) {
		if (opcode == varying[i])
			return 0;
	}
	return index < 0 ? 0 : parameters->maxima[index];
}
