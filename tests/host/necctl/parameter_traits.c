// SPDX-License-Identifier: GPL-2.0
/*
 * For test_catalog.py: prints a line "SOURCE OPCODE TRAIT" for each parameter that necctl's catalog,
 * or the driver's codec, takes for something other than a stored setting.
 */
#include "controls/catalog.h"

static void print(const char *source, int opcode, bool cuts_link, bool selects, bool is_action)
{
	/* Of a parameter that cuts the link, the codec does not tell whether it is an action. */
	if (cuts_link || selects || is_action)
		printf("%s %04x %s\n", source, opcode,
		       cuts_link ? "cuts_link" :
		       selects	 ? "selector" :
				   "action");
}

int main(void)
{
	for (const struct catalog_row *row = catalog_parameters; row->name; row++)
		print("catalog", row->opcode, row->traits & CUTS_LINK, row->traits & SELECTOR,
		      row->access == WRITE_ONLY || row->access == RUN_ONLY ||
			      row->traits & TRIGGER);
	for (int opcode = 0; opcode <= U16_MAX; opcode++) {
		struct necmon_msg msg;

		necmon_msg_set(&msg, NECMON_ADDR_ALL, opcode, 1);
		print("codec", opcode, necmon_msg_cuts_link(&msg),
		      necmon_selector_set_by(&msg) >= 0, necmon_msg_stored_value(&msg) < 0);
	}
	return 0;
}
