// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "base/loop.h"
#include "base/random.h"
#include "ctl/command.h"
#include "ctl/display_fields.h"
#include "ctl/parse.h"
#include "display/param_table.h"
#include "display/playlog.h"
#include "line/bus.h"
#include "line/counter.h"
#include "line/fault.h"
#include "line/port.h"
#include "line/tx.h"

#define MS_MAX	 (24 * 60 * 60 * 1000)
#define SEND_MAX 4096

#define CONFIG(member) offsetof(struct config, member)
#define RULE(member)   offsetof(struct fault_rule, member)

static bool get_time(struct output *output, const struct field *field, void *value)
{
	return field_number.get(output, field, &((struct config_time *)value)->ms);
}

static bool set_time(struct output *output, const struct field *field, void *value,
		     const char *text)
{
	struct config_time *time = value;

	if (!field_number.set(output, field, &time->ms, text))
		return false;
	time->given = true;
	return true;
}

static const struct field_type config_time = { get_time, set_time };

static const struct field config_fields[] = {
	{ "baud", &field_number, CONFIG(baud), .max = 4000000 },
	{ "latency", &config_time, CONFIG(latency), .max = MS_MAX },
	{ "interval", &config_time, CONFIG(interval), .max = MS_MAX },
	{ "busy_silent", &config_time, CONFIG(busy_silent), .max = MS_MAX },
	{ "busy_null", &config_time, CONFIG(busy_null), .max = MS_MAX },
	{ "broadcast", &field_choice, CONFIG(broadcast), .choices = "none one all" },
	{ "connection", &field_choice, CONFIG(connection), .choices = "serve forgotten taken" },
	{},
};

static const struct field rule_fields[] = {
	{ "count", &field_number, RULE(count), .max = UINT32_MAX },
	{ "skip", &field_number, RULE(skip), .max = UINT32_MAX },
	{ "id", &field_number, RULE(id), .max = NECMON_ID_MAX },
	{ "from", &field_number, RULE(args.from), .max = NECMON_ID_MAX },
	{ "ms", &field_number, RULE(args.ms), .max = MS_MAX },
	{ "size", &field_number, RULE(args.size), .max = sizeof(((struct fault_args *)0)->noise) },
	{},
};

/* Fills @found with the displays that a list of IDs, or "all", names. A NULL ends them. */
static bool parse_displays(struct output *output, const char *text,
			   struct display *found[NECMON_ID_MAX + 1])
{
	bool all = !strcasecmp(text, "all"), ids[NECMON_ID_MAX + 1];

	if (!all && !parse_ids(output, text, ids))
		return false;
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (!all && ids[id] && !bus_find_display(id))
			return output_error(output, "there is no display %u", id);
		if (bus_find_display(id) && (all || ids[id]))
			*found++ = bus_find_display(id);
	}
	*found = NULL;
	return true;
}

static bool do_add(struct output *output, char *args)
{
	const struct model *model = model_table;
	bool ids[NECMON_ID_MAX + 1];

	if (!parse_ids(output, parse_word(&args), ids))
		return false;
	while (*args && model->name && strcasecmp(args, model->name) != 0)
		model++;
	if (!model->name) {
		output_add(output, "'%s' is not one of:", args);
		for (model = model_table; model->name; model++)
			output_add(output, " %s", model->name);
		return false;
	}
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (ids[id])
			bus_add_display(id, model);
	}
	return true;
}

static bool do_remove(struct output *output, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];

	if (!parse_displays(output, args, found))
		return false;
	for (struct display **display = found; *display; display++)
		bus_remove_display(display_param(*display, OP_MONITOR_ID)->value);
	return true;
}

static bool do_list(struct output *output, char *args)
{
	(void)args;
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (bus_find_display(id))
			output_add(output, "%s%u=%s", output->len ? " " : "", id,
				   bus_find_display(id)->model->name);
	}
	return true;
}

static bool do_get(struct output *output, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];

	if (!parse_displays(output, parse_word(&args), found))
		return false;
	if (!found[0] || found[1])
		return output_error(output, "get reads exactly one display");
	return display_fields_access(output, found[0], args, NULL);
}

static bool do_set(struct output *output, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];
	bool done = parse_displays(output, parse_word(&args), found);
	const char *name = parse_word(&args);

	for (struct display **display = found; done && *display; display++) {
		done = display_fields_access(output, *display, name, args);
		playlog_update(*display);
	}
	bus_apply_new_ids();
	return done;
}

static bool do_busy(struct output *output, char *args)
{
	struct display *found[NECMON_ID_MAX + 1];
	u32 silent_ms, null_ms;

	if (!parse_displays(output, parse_word(&args), found) ||
	    !parse_number(output, parse_word(&args), MS_MAX, &silent_ms) ||
	    !parse_number(output, args, MS_MAX, &null_ms))
		return false;
	for (struct display **display = found; *display; display++)
		display_set_busy(*display, loop_now(), silent_ms, null_ms);
	return true;
}

static bool parse_rule_option(struct output *output, struct fault_rule *rule, char *word)
{
	const char *name = strsep(&word, "=");
	const struct field *field = field_find(rule_fields, name);
	size_t size = sizeof(rule->args.noise);
	double rate;

	if (word && field)
		return field_access(output, field, rule, word);
	if (word && !strcasecmp(name, "rate")) {
		if (!parse_decimal(output, word, 0, 1, &rate))
			return false;
		rule->rate = (u32)(rate * FAULT_RATE_ONE);
		return true;
	}
	if (word && *word && !strcasecmp(name, "bytes")) {
		rule->args.has_noise = parse_hex(output, word, rule->args.noise, &size);
		rule->args.size = size;
		return rule->args.has_noise;
	}
	if (word && strlen(word) < sizeof(rule->request) && !strcasecmp(name, "request")) {
		memcpy(rule->request, word, strlen(word) + 1);
		return true;
	}
	output_add(output, "'%s' is not NAME=VALUE with one of: rate bytes request", name);
	field_list(output, rule_fields);
	return false;
}

static bool do_fault(struct output *output, char *args)
{
	const char *name = parse_word(&args);
	const struct fault_kind *kind = fault_kind_table;
	struct fault_rule rule = { .rate = FAULT_RATE_ONE };

	if (!strcasecmp(name, "clear") && !*args) {
		fault_clear_rules();
		return true;
	}
	while (kind->name && strcasecmp(name, kind->name) != 0)
		kind++;
	if (!kind->name) {
		output_add(output, "'%s' is not one of:", name);
		for (kind = fault_kind_table; kind->name; kind++)
			output_add(output, " %s", kind->name);
		return false;
	}
	rule.kind = kind;
	rule.args.ms = kind->default_ms;
	/* Unless a count is given, a rule with a rate has no limit, and any other hits once. */
	rule.count = !strcasestr(args, "rate=");
	while (*args) {
		if (!parse_rule_option(output, &rule, parse_word(&args)))
			return false;
	}
	return fault_add_rule(&rule) ||
	       output_error(output, "%d faults are waiting already", FAULT_RULES_MAX);
}

static bool do_seed(struct output *output, char *args)
{
	u32 number;

	if (!parse_number(output, args, UINT32_MAX, &number))
		return false;
	random_seed(number);
	return true;
}

static bool do_send(struct output *output, char *args)
{
	u8 bytes[SEND_MAX];
	size_t count = sizeof(bytes);

	if (!parse_hex(output, args, bytes, &count))
		return false;
	tx_queue(loop_now(), bytes, count);
	return true;
}

static bool do_config(struct output *output, char *args)
{
	const char *name = parse_word(&args);
	const struct field *field = field_find(config_fields, name);

	if (field)
		return field_access(output, field, &config, *args ? args : NULL);
	output_add(output, "'%s' is not one of:", name);
	field_list(output, config_fields);
	return false;
}

static bool do_counters(struct output *output, char *args)
{
	static const struct {
		const char *name;
		const unsigned long long *value;
	} rows[] = {
		{ "rx_bytes", &counters.rx_bytes }, { "rx_frames", &counters.rx_frames },
		{ "rx_junk", &counters.rx_junk },   { "tx_bytes", &counters.tx_bytes },
		{ "tx_lost", &counters.tx_lost },   { "replies", &counters.replies },
		{ "nulls", &counters.nulls },	    { "unanswered", &counters.unanswered },
		{ "faults", &counters.faults },	    { "short_gaps", &counters.short_gaps },
	};
	u32 choice;

	if (*args && !parse_choice(output, args, "reset", &choice))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		output_add(output, "%s%s=%llu", i ? " " : "", rows[i].name, *rows[i].value);
	if (*args)
		counters = (struct counters){};
	return true;
}

static bool do_port(struct output *output, char *args)
{
	(void)args;
	return output_add(output, "%s", port_name());
}

static bool do_drop(struct output *output, char *args)
{
	return port_drop() ? do_port(output, args) :
			     output_error(output, "only an open pty or socket can be dropped");
}

static bool do_quit(struct output *output, char *args)
{
	(void)output;
	(void)args;
	loop_stop();
	return true;
}

static bool do_help(struct output *output, char *args);

/*
 * @usage also says whether arguments are allowed: they are needed if it starts with a capital
 * letter, optional if it starts with a bracket, and refused if it is empty.
 */
static const struct command {
	const char *name;
	const char *usage;
	bool (*run)(struct output *output, char *args);
} commands[] = {
	{ "list", "", do_list },
	{ "add", "IDS [MODEL]", do_add },
	{ "remove", "IDS", do_remove },
	{ "get", "ID FIELD", do_get },
	{ "set", "IDS FIELD VALUE", do_set },
	{ "busy", "IDS SILENT_MS NULL_MS", do_busy },
	{ "fault", "KIND|clear [NAME=VALUE]...", do_fault },
	{ "seed", "NUMBER", do_seed },
	{ "send", "HEX", do_send },
	{ "config", "NAME [VALUE]", do_config },
	{ "counters", "[reset]", do_counters },
	{ "port", "", do_port },
	{ "drop", "", do_drop },
	{ "help", "[fields|parameters]", do_help },
	{ "quit", "", do_quit },
};

static void output_usage(struct output *output, const struct command *command)
{
	output_add(output, "%s%s%s", command->name, *command->usage ? " " : "", command->usage);
}

static bool do_help(struct output *output, char *args)
{
	u32 topic;

	if (!*args) {
		for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
			output_add(output, "%s", i ? "; " : "");
			output_usage(output, &commands[i]);
		}
		return true;
	}
	if (!parse_choice(output, args, "fields parameters", &topic))
		return false;
	if (!topic) {
		output_add(output, "PARAMETER[.max|.supported|.sets|.reported]");
		field_list(output, display_fields);
		return true;
	}
	output_add(output, "PP-CC");
	for (const struct param_spec *spec = param_table; spec->name; spec++)
		output_add(output, " %s", spec->name);
	return true;
}

bool command_run(struct output *output, char *line)
{
	const char *name = parse_word(&line);

	output->len = 0;
	output->text[0] = '\0';
	for (const struct command *command = commands; command < commands + ARRAY_SIZE(commands);
	     command++) {
		if (strcasecmp(name, command->name) != 0)
			continue;
		if (*line ? *command->usage : !isupper((u8)*command->usage))
			return command->run(output, line);
		output_add(output, "usage: ");
		output_usage(output, command);
		return false;
	}
	return output_error(output, "'%s' is no command; try 'help'", name);
}
