#include "core/registry/plugin_primitives.h"

#include <quoin/language.h>
#include <stdlib.h>
#include <string.h>

#include "core/cli/options.h"
#include "core/expand/conditionals.h"
#include "core/expand/extended_macro.h"
#include "core/format/image.h"
#include "core/format/subsystem.h"
#include "core/paragraph/extensions.h"
#include "core/registry/host_scanner.h"
#include "core/registry/plugins.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/assign.h"
#include "core/state/meanings.h"

enum {
    MAX_PLUGIN_PRIMITIVES = 1024
};

typedef enum {
    ROLE_COMMAND,
    ROLE_EXPANDABLE,
    ROLE_CONDITIONAL,
    ROLE_CASE,
    ROLE_ASSIGNMENT,
    ROLE_VALUE,
    ROLE_INTEGER,
    ROLE_FREEZING_PREFIX,
    ROLE_ELSE_TEST,
    ROLE_ARGUMENT_STOP,
    ROLE_COUNT
} primitive_role;

/* The engine itself carries out the roles that have a modifier of their own. */
static const struct {
    const char *trait;
    command_code code;
    int32_t modifier;
} roles[ROLE_COUNT] = {
    [ROLE_COMMAND] = {NULL, CMD_NORMAL, 0},
    [ROLE_EXPANDABLE] = {"expandable", CMD_CONVERT, 0},
    [ROLE_CONDITIONAL] = {"conditional", CMD_IF_TEST, 0},
    [ROLE_CASE] = {"case", CMD_IF_TEST, 0},
    [ROLE_ASSIGNMENT] = {"assignment", CMD_LET, 0},
    [ROLE_VALUE] = {"value", (command_code)CMD_PLUGIN_VALUE, 0},
    [ROLE_INTEGER] = {"integer", CMD_ASSIGN_INT, 0},
    [ROLE_FREEZING_PREFIX] = {"freezing-prefix", CMD_PREFIX, PREFIX_FROZEN},
    [ROLE_ELSE_TEST] = {"else-test", CMD_FI_OR_ELSE, BRANCH_OR_ELSE},
    [ROLE_ARGUMENT_STOP] = {"argument-stop", CMD_NORMAL, MODIFIER_ARGUMENT_STOP},
};

typedef struct {
    image_ref name, plugin;
    primitive_role role;
} named_primitive;

static struct {
    uint32_t count;
    named_primitive all[MAX_PLUGIN_PRIMITIVES];
} kept;

static const quoin_primitive *loaded[MAX_PLUGIN_PRIMITIVES];

static uint32_t index_of(int32_t modifier)
{
    return (uint32_t)(modifier % NUMBERED_MODIFIER_STEP - FIRST_PLUGIN_MODIFIER);
}

static int32_t number_of(command self)
{
    return self.modifier / NUMBERED_MODIFIER_STEP;
}

static void report_failure(command self, const char *cause)
{
    report_error("The job goes on without what this command would have done.", "\\%s: %s",
                 (const char *)image_at(kept.all[index_of(self.modifier)].name), cause);
}

/* The format holds a primitive that no usable plugin provides. */
static void report_absence(command self, const char *name, const char *plugin)
{
    size_t index = 0;
    while (index < plugin_count() && strcmp(plugin_at(index)->name, plugin) != 0)
        index++;
    quoin_message message;
    if (index == plugin_count())
        report_error("The format was made while that plugin was installed.",
                     "\\%s needs the plugin `%s', which is not installed; install it, or name its folder in "
                     "QUOIN_PLUGIN_PATH",
                     name, plugin);
    else if (plugin_at(index)->fault && !load_plugin(plugin_at(index), &message))
        report_failure(self, message.text);
    else
        report_error("The format was made with another version of that plugin.",
                     "\\%s is no longer in the plugin `%s'; make the format again", name, plugin);
}

/* NULL once an error has said why there is none. */
static const quoin_primitive *load_table(command self)
{
    const uint32_t index = index_of(self.modifier);
    if (LIKELY(loaded[index] != NULL))
        return loaded[index];
    const char *name = image_at(kept.all[index].name);
    const plugin_offer *offer = find_offer(QUOIN_PRIMITIVE, name);
    if (!offer) {
        report_absence(self, name, image_at(kept.all[index].plugin));
        return NULL;
    }
    quoin_message message = {"it failed"};
    if (!(loaded[index] = load_offer(offer, &message)))
        report_failure(self, message.text);
    return loaded[index];
}

/* One call of a function in a primitive's table. */
typedef struct {
    command self;
    const quoin_primitive *table;
    cs_id outer;
    quoin_message message;
} plugin_call;

static bool begin_call(plugin_call *call, command self)
{
    call->self = self;
    if (!(call->table = load_table(self)))
        return false;
    call->outer = set_scanning_primitive(command_cs(self));
    call->message.text[0] = '\0';
    return true;
}

static quoin_status lack_function(plugin_call *call)
{
    return quoin_fail(&call->message, "its plugin lacks the function for this use");
}

static void end_call(const plugin_call *call, quoin_status status)
{
    set_scanning_primitive(call->outer);
    if (status == QUOIN_FAILED)
        report_failure(call->self, call->message.text[0] ? call->message.text : "it failed");
}

static void run_plugin_primitive(command self)
{
    plugin_call call;
    if (begin_call(&call, self))
        end_call(&call, call.table->run ? call.table->run(&call.message) : lack_function(&call));
}

static void assign_by_plugin(command self, bool global)
{
    plugin_call call;
    if (begin_call(&call, self))
        end_call(&call, QUOIN_HAS(call.table, assign)
                            ? call.table->assign(number_of(self), global, &call.message)
                            : lack_function(&call));
}

static quantity fetch_from_plugin(command self)
{
    static token_list last_text; /* a quantity only borrows its tokens */
    quoin_value value = {0};
    plugin_call call;
    if (begin_call(&call, self))
        end_call(&call, QUOIN_HAS(call.table, fetch)
                            ? call.table->fetch(number_of(self), &value, &call.message)
                            : lack_function(&call));
    if (value.kind != QUOIN_VALUE_TEXT)
        return value.kind == QUOIN_VALUE_DIMENSION ? dimension_quantity(value.number)
                                                   : integer_quantity(value.number);
    drop_token_list(last_text);
    last_text = new_token_list_from_text(value.text, value.length);
    free(value.text);
    return (quantity){.kind = QUANTITY_TOKENS, .tokens = last_text};
}

bool plugin_test_selects_case(int32_t modifier)
{
    return kept.all[index_of(modifier)].role == ROLE_CASE;
}

int32_t run_plugin_test(command self)
{
    int32_t result = 0;
    plugin_call call;
    if (begin_call(&call, self))
        end_call(&call, QUOIN_HAS(call.table, test)
                            ? call.table->test(number_of(self), &result, &call.message)
                            : lack_function(&call));
    return result;
}

static void do_nothing(command self)
{
    (void)self;
}

static const primitive *register_kept(uint32_t index)
{
    const primitive_role role = kept.all[index].role;
    primitive added = {
        .name = image_at(kept.all[index].name),
        .set = SET_LUATEX,
        .code = roles[role].code,
        .modifier = roles[role].modifier,
        .run = do_nothing,
    };
    if (role == ROLE_INTEGER) {
        added.modifier = (int32_t)define_variable(added.name, HOLDS_INTEGER, &(bool){false});
    } else if (added.modifier == 0) {
        added.modifier = FIRST_PLUGIN_MODIFIER + (int32_t)index;
        added.run = run_plugin_primitive;
        added.assign = assign_by_plugin;
        added.fetch = role == ROLE_VALUE ? fetch_from_plugin : NULL;
    }
    register_primitives(&added, 1);
    return primitive_at(primitive_count() - 1);
}

static image_ref keep_text(const char *text)
{
    return image_copy_text(text, strlen(text));
}

static primitive_role role_of(const plugin_offer *offer)
{
    primitive_role role = ROLE_COUNT - 1;
    while (role > ROLE_COMMAND && !offer_has_trait(offer, roles[role].trait))
        role--;
    return role;
}

/* A name that has a meaning keeps it; the \relax that \csname leaves is none. */
static void add_offer(const plugin_offer *offer)
{
    const size_t length = strlen(offer->name);
    if (find_primitive_named(offer->name, length))
        return;
    if (kept.count == MAX_PLUGIN_PRIMITIVES)
        capacity_exceeded("primitives of plugins", MAX_PLUGIN_PRIMITIVES);
    kept.all[kept.count] =
        (named_primitive){keep_text(offer->name), keep_text(offer->plugin->name), role_of(offer)};
    const primitive *added = register_kept(kept.count++);
    const uint8_t code = meanings[intern_cs(offer->name, length)].code;
    if (code == CMD_UNDEFINED_CS || code == CMD_RELAX)
        enable_primitive(added, offer->name, length);
    else if (offer_has_trait(offer, "on-request"))
        report_warning(offer->plugin->name, "\\%s keeps its meaning; \\primitive\\%s is the plugin's",
                       offer->name, offer->name);
}

/* Installing a plugin is asking for its primitives, but for those that wait to be asked for. */
static void add_new_offers(void)
{
    if (options.no_plugin_primitives)
        return;
    for (const plugin_offer *offer = NULL; (offer = next_offer(QUOIN_PRIMITIVE, offer));)
        if (!offer_has_trait(offer, "on-request"))
            add_offer(offer);
}

void define_requested_primitives(const char *plugin)
{
    for (const plugin_offer *offer = NULL; (offer = next_offer(QUOIN_PRIMITIVE, offer));)
        if (strcmp(offer->plugin->name, plugin) == 0)
            add_offer(offer);
}

bool define_numbered_primitive(cs_id defined, const char *name, int32_t number, bool global)
{
    const primitive *found = find_primitive_named(name, strlen(name));
    if (!found || !takes_number(found) || number < 1 || number > QUOIN_MAX_PRIMITIVE_NUMBER)
        return false;
    define_cs(defined, found->code, found->modifier + number * NUMBERED_MODIFIER_STEP, global);
    return true;
}

static void set_up(void)
{
    format_keep_block("plugin primitives", &kept, sizeof kept);
    set_up_extended_macros();
    set_up_paragraph_extensions();
}

static void resume(void)
{
    for (uint32_t index = 0; index < kept.count; index++)
        register_kept(index);
    add_new_offers();
}

const subsystem plugin_primitive_subsystem = {
    .setup = set_up, .start_fresh = add_new_offers, .after_load = resume};
