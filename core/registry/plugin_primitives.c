/* The primitives that plugins provide. A format keeps their names, and its meanings hold indices into that
 * list, so a format depends neither on the order of plugins nor on which are present. */
#include <string.h>

#include "core/cli/options.h"
#include "core/format/image.h"
#include "core/format/subsystem.h"
#include "core/registry/plugins.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/meanings.h"

enum {
    MAX_PLUGIN_PRIMITIVES = 1024,
    FIRST_MODIFIER = 0x10000, /* above any that the core's parts use */
};

typedef struct {
    image_ref name, plugin;
    bool is_expandable;
} named_primitive;

static struct {
    uint32_t count;
    named_primitive all[MAX_PLUGIN_PRIMITIVES];
} kept;

static void run_plugin_primitive(command self)
{
    const named_primitive *named = &kept.all[self.modifier - FIRST_MODIFIER];
    const char *name = image_at(named->name);
    const plugin_offer *offer = find_offer(QUOIN_PRIMITIVE, name);
    if (!offer) {
        report_error("The format was made while that plugin was installed. Install it again,\n"
                     "or name its folder in QUOIN_PLUGIN_PATH.",
                     "\\%s needs the plugin `%s', which is not installed", name,
                     (const char *)image_at(named->plugin));
        return;
    }
    quoin_message message = {"it failed"};
    const quoin_primitive *table = load_offer(offer, &message);
    if (!table || table->run(&message) == QUOIN_FAILED)
        report_error("The job goes on without what this command would have done.", "\\%s: %s", name,
                     message.text);
}

static const primitive *register_kept(uint32_t index)
{
    const named_primitive *named = &kept.all[index];
    const primitive added = {
        .name = image_at(named->name),
        .set = SET_LUATEX,
        .code = named->is_expandable ? CMD_CONVERT : CMD_NORMAL,
        .modifier = FIRST_MODIFIER + (int32_t)index,
        .run = run_plugin_primitive,
    };
    register_primitives(&added, 1);
    return find_primitive(added.code, added.modifier);
}

static image_ref keep_text(const char *text)
{
    return image_copy_text(text, strlen(text));
}

/* Installing a plugin is asking for its primitives, so each is defined unless its name is taken. */
static void add_new_offers(void)
{
    if (options.no_plugin_primitives)
        return;
    for (const plugin_offer *offer = NULL; (offer = next_offer(QUOIN_PRIMITIVE, offer));) {
        const size_t length = strlen(offer->name);
        if (find_primitive_named(offer->name, length))
            continue;
        if (kept.count == MAX_PLUGIN_PRIMITIVES)
            capacity_exceeded("primitives of plugins", MAX_PLUGIN_PRIMITIVES);
        kept.all[kept.count] = (named_primitive){keep_text(offer->name), keep_text(offer->plugin->name),
                                                 offer_has_trait(offer, "expandable")};
        const primitive *added = register_kept(kept.count++);
        const cs_id cs = intern_cs(offer->name, length);
        if (meanings[cs].code == CMD_UNDEFINED_CS)
            enable_primitive(added, offer->name, length);
    }
}

static void set_up(void)
{
    format_keep_block("plugin primitives", &kept, sizeof kept);
}

static void resume(void)
{
    for (uint32_t index = 0; index < kept.count; index++)
        register_kept(index);
    add_new_offers();
}

const subsystem plugin_primitive_subsystem = {
    .setup = set_up, .start_fresh = add_new_offers, .after_load = resume};
