// SPDX-License-Identifier: GPL-2.0
/*
 * A row for each manual, with the models that it names. Only whole names count, since a name does
 * not show its generation: the M461 is early, the M751 needs no interval, and the M551 is neither.
 */
#include "core/models.h"

#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* clang-format off */
static const struct {
	unsigned int traits;
	const char *const *models;
} manuals[] = {
	{ NECMON_MODEL_EARLY, NAMES("LCD4020", "LCD4620", "LCD5220", "LCD6520", "M40", "M46") },
	{ NECMON_MODEL_EARLY, NAMES("V321", "V461", "LCD4215") },
	{ NECMON_MODEL_EARLY, NAMES("X461UN", "X461HB", "X431BT", "P401", "P461", "P521", "P701",
				    "S401", "S461", "S521", "M401", "M461", "M521") },
	{ NECMON_MODEL_EARLY, NAMES("X461UNV") },
	{ NECMON_MODEL_EARLY, NAMES("P402", "P462", "P552", "P702", "V322", "V422", "V423", "V462",
				    "V463", "V551", "V552", "V651", "V652", "X401S", "X461S",
				    "X551S", "X463UN", "X551UN") },
	{ NECMON_MODEL_NO_INTERVAL, NAMES("X651UHD", "X841UHD", "X981UHD") },
	{ NECMON_MODEL_NO_INTERVAL, NAMES("P404", "P484", "P554", "V404", "V484", "V554", "V404-T",
					  "V484-T", "V554-T", "UN462A", "UN462VA", "UN492S",
					  "UN492VS", "UN552", "UN552V", "UN552S", "UN552VS") },
	{ NECMON_MODEL_NO_INTERVAL, NAMES("C431", "C501", "C551") },
	{ NECMON_MODEL_NO_INTERVAL, NAMES("M751", "M861", "M981") },
	{ NECMON_MODEL_NO_INTERVAL, NAMES("PN-ME432", "PN-ME502", "PN-ME552", "PN-ME652") },
	{ NECMON_MODEL_NO_INTERVAL, NAMES("PN-P436", "PN-P506", "PN-P556", "PN-P656", "PN-P756",
					  "PN-M432", "PN-M502", "PN-M552", "PN-M652", "PN-M752",
					  "PN-M862", "PN-M982", "PN-LC652", "PN-LC752",
					  "PN-LC862") },
};

/* clang-format on */

unsigned int necmon_model_traits(const char *model)
{
	for (size_t i = 0; i < ARRAY_SIZE(manuals); i++) {
		for (const char *const *name = manuals[i].models; *name; name++) {
			if (!strcmp(*name, model))
				return manuals[i].traits;
		}
	}
	return 0;
}
