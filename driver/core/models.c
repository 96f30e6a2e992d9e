// SPDX-License-Identifier: GPL-2.0
/*
 * A row for each manual, with the models that it names. Only whole names count, since a name does
 * not show its generation: the M461 is early, the M751 needs no interval, and the M551 is neither.
 */
#include "core/models.h"

#define NAMES(...) .names = ((const char *const[]){ __VA_ARGS__, NULL })

/* clang-format off */
static const struct {
	struct necmon_model model;
	const char *const *names;
} manuals[] = {
	{ { NECMON_GEN_EARLY }, NAMES("LCD4020", "LCD4620", "LCD5220", "LCD6520", "M40", "M46") },
	{ { NECMON_GEN_EARLY }, NAMES("V321", "V461", "LCD4215") },
	{ { NECMON_GEN_EARLY },
	  NAMES("X461UN", "X461HB", "X431BT", "P401", "P461", "P521", "P701", "S401", "S461",
		"S521", "M401", "M461", "M521") },
	{ { NECMON_GEN_EARLY }, NAMES("X461UNV") },
	{ { NECMON_GEN_EARLY },
	  NAMES("P402", "P462", "P552", "P702", "V322", "V422", "V423", "V462", "V463", "V551",
		"V552", "V651", "V652", "X401S", "X461S", "X551S", "X463UN", "X551UN", "V801",
		"X462S", "X552S", "X462UNV") },
	/* Of this manual, and of the last two, only the timing is known. */
	{ { .no_interval = true }, NAMES("X754HB") },
	{ { NECMON_GEN_G3, .no_interval = true }, NAMES("X651UHD", "X841UHD", "X981UHD") },
	{ { NECMON_GEN_G4, .no_interval = true },
	  NAMES("P404", "P484", "P554", "V404", "V484", "V554", "V404-T", "V484-T", "V554-T",
		"UN462A", "UN462VA", "UN492S", "UN492VS", "UN552", "UN552V", "UN552S", "UN552VS") },
	{ { NECMON_GEN_G5, .no_interval = true }, NAMES("C431", "C501", "C551") },
	/* This manual names no model. These fit its title, "Mxx1 and MExx1". */
	{ { NECMON_GEN_MXX1 },
	  NAMES("M431", "M491", "M551", "M651", "ME431", "ME501", "ME551", "ME651") },
	{ { NECMON_GEN_M751, .no_interval = true }, NAMES("M751", "M861", "M981") },
	{ { .no_interval = true }, NAMES("PN-ME432", "PN-ME502", "PN-ME552", "PN-ME652") },
	{ { .no_interval = true },
	  NAMES("PN-P436", "PN-P506", "PN-P556", "PN-P656", "PN-P756", "PN-M432", "PN-M502",
		"PN-M552", "PN-M652", "PN-M752", "PN-M862", "PN-M982", "PN-LC652", "PN-LC752",
		"PN-LC862") },
};

/* clang-format on */

struct necmon_model necmon_model_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(manuals); i++) {
		for (const char *const *listed = manuals[i].names; *listed; listed++) {
			if (!strcmp(*listed, name))
				return manuals[i].model;
		}
	}
	return (struct necmon_model){};
}
