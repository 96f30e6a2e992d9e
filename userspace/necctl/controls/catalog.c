// SPDX-License-Identifier: GPL-2.0
#include "controls/catalog_rows.h"

const struct catalog_row *catalog_row(size_t index)
{
	const struct catalog_part parts[] = { catalog_commands, catalog_parameters };

	for (size_t i = 0; i < ARRAY_SIZE(parts); index -= parts[i++].count) {
		if (index < parts[i].count)
			return &parts[i].rows[index];
	}
	return NULL;
}
