// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "base/loop.h"
#include "ctl/command.h"
#include "ctl/display_fields.h"
#include "line/bus.h"
#include "line/fault.h"
#include "line/log.h"
#include "line/port.h"
#include "line/tx.h"

#define MS_MAX	 (24 * 60 * 60 * 1000)
#define SEND_MAX 4096

#define SETTING(member) offsetof(struct settings, member)
#define DETAIL(member)	offsetof(struct fault_rule, member)

static const struct field setting_fields[] = {
	{ "baud", &field_number, SETTING(baud), .max = 4000000 },
	{ "latency", &field_number, SETTING(latency), .max = MS_MAX },
	{ "interval", &field_number, SETTING(interval), .max = MS_MAX },
	{ "busy_silent", &field_number, SETTING(busy_silent), .max = MS_MAX },
	{ "busy_null", &field_number, SETTING(busy_null), .max = MS_MAX },
	{ "broadcast", &field_choice, SETTING(broadcast), .choices = "none one all" },
	{ "connection", &field_choice, SETTING(connection), .choices = "serve forgotten taken" },
	{},
};

static const struct field detail_fields[] = {
	{ "count", &field_number, DETAIL(count), .max = UINT32_MAX },
	{ "skip", &field_number, DETAIL(skip), .max = UINT32_MAX },
	{ "id", &field_number, DETAIL(id), .max = NECMON_ID_MAX },
	{ "from", &field_number, DETAIL(from), .max = NECMON_ID_MAX },
	{ "ms", &field_number, DETAIL(ms), .max = MS_MAX },
	{ "size", &field_number, DETAIL(size), .max = sizeof(((struct fault_rule *)0)->bytes) },
	{},
};

/* Fill @found with the displays that a list names, and a NULL behind them. */
static bool find_displays(struct answer *answer, const char *list,
			  struct display *found[NECMON_ID_MAX + 1])
{
	bool all = !strcasecmp(list, "all"), ids[NECMON_ID_MAX + 1];

	if (!all && !parse_ids(answer, list, ids))
		return false;
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (!all && ids[id] && !chain_find(id))
			return refuse(answer, "there is no display %u", id);
		if (chain_find(id) && (all || ids[id]))
			*found++ = chain_find(id);
	}
	*found = NULL;
	return true;
}

static bool add(struct answer *answer, char *args)
{
	const struct model *model = models;
	bool ids[NECMON_ID_MAX + 1];

	if (!parse_ids(answer, next_word(&args), ids))
		return false;
	while (*args && model->name && strcasecmp(args, model->name) != 0)
		model++;
	if (!model->name) {
		say(answer, "'%s' is not one of:", args);
		for (model = models; model->name; model++)
			say(answer, " %s", model->name);
		return false;
	}
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (ids[id])
			chain_add(id, model);
	}
	return true;
}

static bool remove_displays(struct answer *answer, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];

	if (!find_displays(answer, args, found))
		return false;
	for (struct display **display = found; *display; display++)
		chain_remove(display_param(*display, OP_ID)->value);
	return true;
}

static bool list(struct answer *answer, char *args)
{
	(void)args;
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (chain_find(id))
			say(answer, "%s%u=%s", answer->len ? " " : "", id,
			    chain_find(id)->kind->name);
	}
	return true;
}

static bool get(struct answer *answer, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];

	if (!find_displays(answer, next_word(&args), found))
		return false;
	if (!found[0] || found[1])
		return refuse(answer, "get reads exactly one display");
	return remote_access(answer, found[0], args, NULL);
}

static bool set(struct answer *answer, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];
	bool done = find_displays(answer, next_word(&args), found);
	const char *name = next_word(&args);

	for (struct display **display = found; done && *display; display++)
		done = remote_access(answer, *display, name, args);
	chain_renumber();
	return done;
}

static bool busy(struct answer *answer, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];
	u32 silent_ms, null_ms;

	if (!find_displays(answer, next_word(&args), found) ||
	    !parse_number(answer, next_word(&args), MS_MAX, &silent_ms) ||
	    !parse_number(answer, args, MS_MAX, &null_ms))
		return false;
	for (struct display **display = found; *display; display++)
		display_busy(*display, loop_now(), silent_ms, null_ms);
	return true;
}

static bool parse_detail(struct answer *answer, struct fault_rule *rule, char *word)
{
	const char *name = strsep(&word, "=");
	const struct field *field = field_find(detail_fields, name);
	size_t size = sizeof(rule->bytes);
	double rate;

	if (word && field)
		return field_access(answer, field, rule, word);
	if (word && !strcasecmp(name, "rate")) {
		if (!parse_decimal(answer, word, 0, 1, &rate))
			return false;
		rule->rate = (u32)(rate * FAULT_RATE_ONE);
		return true;
	}
	if (word && *word && !strcasecmp(name, "bytes")) {
		rule->given = parse_hex(answer, word, rule->bytes, &size);
		rule->size = size;
		return rule->given;
	}
	if (word && strlen(word) < sizeof(rule->request) && !strcasecmp(name, "request")) {
		memcpy(rule->request, word, strlen(word) + 1);
		return true;
	}
	say(answer, "'%s' is not NAME=VALUE with one of: rate bytes request", name);
	field_list(answer, detail_fields);
	return false;
}

static bool fault(struct answer *answer, char *args)
{
	const char *name = next_word(&args);
	struct fault_rule rule;

	if (!strcasecmp(name, "clear") && !*args) {
		faults_clear();
		return true;
	}
	if (!fault_by_name(name, &rule)) {
		say(answer, "'%s' is not one of:", name);
		for (int kind = 0; fault_name(kind); kind++)
			say(answer, " %s", fault_name(kind));
		return false;
	}
	/* A rate holds until it is cleared; anything else happens once, unless it has a count. */
	rule.count = !strcasestr(args, "rate=");
	while (*args) {
		if (!parse_detail(answer, &rule, next_word(&args)))
			return false;
	}
	return faults_add(&rule) ||
	       refuse(answer, "%d faults are waiting already", FAULT_RULES_MAX);
}

static bool seed(struct answer *answer, char *args)
{
	u32 number;

	if (!parse_number(answer, args, UINT32_MAX, &number))
		return false;
	faults_seed(number);
	return true;
}

static bool send_bytes(struct answer *answer, char *args)
{
	u8 bytes[SEND_MAX];
	size_t count = sizeof(bytes);

	if (!parse_hex(answer, args, bytes, &count))
		return false;
	transmit(loop_now(), bytes, count);
	return true;
}

static bool config(struct answer *answer, char *args)
{
	const char *name = next_word(&args);
	const struct field *field = field_find(setting_fields, name);

	if (field)
		return field_access(answer, field, &settings, *args ? args : NULL);
	say(answer, "'%s' is not one of:", name);
	field_list(answer, setting_fields);
	return false;
}

static bool report_counters(struct answer *answer, char *args)
{
	u32 choice;

	if (*args && !parse_choice(answer, args, "reset", &choice))
		return false;
	for (size_t i = 0; i < COUNTERS; i++)
		say(answer, "%s%s=%llu", i ? " " : "", counter_names[i], counters[i]);
	if (*args)
		memset(counters, 0, sizeof(counters));
	return true;
}

static bool port(struct answer *answer, char *args)
{
	(void)args;
	return say(answer, "%s", port_name());
}

static bool drop(struct answer *answer, char *args)
{
	return port_drop() ? port(answer, args) :
			     refuse(answer, "only an open pty or socket can be dropped");
}

static bool quit(struct answer *answer, char *args)
{
	(void)answer;
	(void)args;
	loop_stop();
	return true;
}

static bool help(struct answer *answer, char *args);

/* A usage that starts with a capital needs arguments, and an empty one takes none. */
static const struct verb {
	const char *name;
	const char *usage;
	bool (*run)(struct answer *answer, char *args);
} verbs[] = {
	{ "list", "", list },
	{ "add", "IDS [MODEL]", add },
	{ "remove", "IDS", remove_displays },
	{ "get", "ID FIELD", get },
	{ "set", "IDS FIELD VALUE", set },
	{ "busy", "IDS SILENT_MS NULL_MS", busy },
	{ "fault", "KIND|clear [NAME=VALUE]...", fault },
	{ "seed", "NUMBER", seed },
	{ "send", "HEX", send_bytes },
	{ "config", "NAME [VALUE]", config },
	{ "counters", "[reset]", report_counters },
	{ "port", "", port },
	{ "drop", "", drop },
	{ "help", "[fields|parameters]", help },
	{ "quit", "", quit },
};

static void say_usage(struct answer *answer, const struct verb *verb)
{
	say(answer, "%s%s%s", verb->name, *verb->usage ? " " : "", verb->usage);
}

static bool help(struct answer *answer, char *args)
{
	u32 topic;

	if (!*args) {
		for (size_t i = 0; i < ARRAY_SIZE(verbs); i++) {
			say(answer, "%s", i ? "; " : "");
			say_usage(answer, &verbs[i]);
		}
		return true;
	}
	if (!parse_choice(answer, args, "fields parameters", &topic))
		return false;
	if (!topic) {
		say(answer, "PARAMETER[.max|.supported|.sets|.reported]");
		field_list(answer, display_fields);
		return true;
	}
	say(answer, "PP-CC");
	for (const struct param_spec *spec = param_specs; spec->name; spec++)
		say(answer, " %s", spec->name);
	return true;
}

bool verb_run(struct answer *answer, char *line)
{
	const char *name = next_word(&line);

	answer->len = 0;
	answer->text[0] = '\0';
	for (const struct verb *verb = verbs; verb < verbs + ARRAY_SIZE(verbs); verb++) {
		if (strcasecmp(name, verb->name) != 0)
			continue;
		if (*line ? *verb->usage : !isupper((u8)*verb->usage))
			return verb->run(answer, line);
		say(answer, "usage: ");
		say_usage(answer, verb);
		return false;
	}
	return refuse(answer, "'%s' is no command; try 'help'", name);
}
