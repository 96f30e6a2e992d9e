// SPDX-License-Identifier: GPL-2.0
#include "display/input.h"
#include "display/opcode.h"

static const char *const factory_names[256] = {
	[0x03] = "DVI1",	 [0x04] = "DVI2",	    [0x0d] = "OPTION",
	[0x0f] = "DisplayPort1", [0x10] = "DisplayPort2",   [0x11] = "HDMI1",
	[0x12] = "HDMI2",	 [0x82] = "HDMI3",	    [0x83] = "HDMI4",
	[0x84] = "PRESET1",	 [0x85] = "PRESET2",	    [0x86] = "PRESET3",
	[0x87] = "MP",		 [0x88] = "COMPUTE MODULE",
};

struct blob *input_name(struct display *display, unsigned int code)
{
	const u8 *inputs = display->model->generation->inputs;
	size_t index = 0;

	while (inputs[index] && inputs[index] != code)
		index++;
	return &display->input_names[index];
}

struct blob *input_present_name(struct display *display)
{
	return input_name(display, display_param(display, OP_INPUT)->value);
}

void input_reset_name(struct display *display, unsigned int code)
{
	for (const u8 *input = display->model->generation->inputs; *input; input++) {
		const char *name = factory_names[*input] ?: "";

		if (!code || code == *input)
			blob_set(input_name(display, *input), name, strlen(name));
	}
}
