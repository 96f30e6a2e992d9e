// SPDX-License-Identifier: GPL-2.0
#include "core/support.h"

#include "core/models.h"

enum necmon_verdict necmon_support_verdict(const struct necmon_support *support, const char *model,
					   const struct necmon_msg *request)
{
	unsigned int generation = necmon_model_find(model).generation;
	enum necmon_wire wire = necmon_msg_wire(request);
	const struct necmon_wire_cmd *command = &necmon_wire_cmds[wire];

	if (test_bit(wire, support->answered) || command->manuals & generation)
		return NECMON_HAS;
	if (test_bit(wire, support->lacking) || (command->later && generation == NECMON_GEN_EARLY))
		return NECMON_LACKS;
	return NECMON_MAY_HAVE;
}

void necmon_support_answered(struct necmon_support *support, const struct necmon_msg *request)
{
	enum necmon_wire wire = necmon_msg_wire(request);

	if (wire)
		__set_bit(wire, support->answered);
}

/*
 * The cause may also be an argument, such as an entry past the last. So only a read of the first or
 * only value counts. It must have the right length too, since any user may send it.
 */
void necmon_support_refused(struct necmon_support *support, const struct necmon_msg *request)
{
	enum necmon_wire wire = necmon_msg_wire(request);

	if (!wire || necmon_wire_cmds[wire].varies || !(necmon_msg_traits(request) & NECMON_READS))
		return;
	for (size_t at = strlen(necmon_wire_cmds[wire].code); at < request->len; at++) {
		if (request->body[at] != '0')
			return;
	}
	__set_bit(wire, support->lacking);
}
