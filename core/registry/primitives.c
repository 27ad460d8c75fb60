#include "core/registry/primitives.h"

#include <string.h>

#include "core/format/image.h"
#include "core/format/subsystem.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/meanings.h"

enum {
    MAX_PRIMITIVES = 4096,
    TABLE_SIZE = 2 * MAX_PRIMITIVES,
    FIRST_FREE_MODIFIER = 64, /* below it, a shared code's modifiers are chosen by hand */
};

/* The two hash tables hold an index plus one. */
static struct {
    primitive all[MAX_PRIMITIVES];
    size_t count;
    uint16_t by_meaning[TABLE_SIZE];
    uint16_t by_name[TABLE_SIZE];
    int32_t modifiers_given[COMMAND_COUNT];
} registry;

static uint16_t *place_by_meaning(uint32_t code, int32_t modifier)
{
    for (uint32_t at = (code * 0x9E3779B1U >> 16) + (uint32_t)modifier;; at++) {
        uint16_t *place = &registry.by_meaning[at % TABLE_SIZE];
        if (!*place ||
            (registry.all[*place - 1].code == code && registry.all[*place - 1].modifier == modifier))
            return place;
    }
}

static uint16_t *place_by_name(const char *name, size_t length)
{
    uint32_t at = 0;
    for (size_t index = 0; index < length; index++)
        at = at * 31 + (uint8_t)name[index];
    for (;; at++) {
        uint16_t *place = &registry.by_name[at % TABLE_SIZE];
        if (!*place)
            return place;
        const char *held = registry.all[*place - 1].name;
        if (strlen(held) == length && memcmp(held, name, length) == 0)
            return place;
    }
}

static void register_primitive(primitive added)
{
    if (registry.count == MAX_PRIMITIVES)
        capacity_exceeded("primitives", MAX_PRIMITIVES);
    uint16_t *named = place_by_name(added.name, strlen(added.name));
    if (*named)
        fatal_report("primitives", "\\%s is registered twice", added.name);
    if (added.modifier == ANY_MODIFIER)
        added.modifier = FIRST_FREE_MODIFIER + registry.modifiers_given[added.code]++;
    uint16_t *meant = place_by_meaning(added.code, added.modifier);
    registry.all[registry.count++] = added;
    *named = (uint16_t)registry.count;
    if (!*meant)
        *meant = *named;
}

void register_primitives(const primitive *table, size_t count)
{
    for (size_t at = 0; at < count; at++)
        register_primitive(table[at]);
}

const primitive *find_primitive(uint32_t code, int32_t modifier)
{
    const uint16_t place = *place_by_meaning(code, modifier);
    if (LIKELY(place))
        return &registry.all[place - 1];
    const primitive *numbered =
        modifier >= NUMBERED_MODIFIER_STEP ? find_primitive(code, modifier % NUMBERED_MODIFIER_STEP) : NULL;
    return numbered && takes_number(numbered) ? numbered : NULL;
}

const primitive *find_primitive_named(const char *name, size_t length)
{
    const uint16_t place = *place_by_name(name, length);
    return place ? &registry.all[place - 1] : NULL;
}

size_t primitive_count(void)
{
    return registry.count;
}

const primitive *primitive_at(size_t index)
{
    return &registry.all[index];
}

void report_unknown_command(command read)
{
    begin_cannot_use_error(read);
    print_text(" here");
    finish_error("Lua has made a token that stands for no command; it is ignored.");
}

void run_primitive(command read)
{
    const primitive *found = primitive_of(read);
    if (LIKELY(found && found->run))
        found->run(read);
    else
        report_unknown_command(read);
}

void enable_primitive(const primitive *enabled, const char *name, size_t length)
{
    define_cs(intern_cs(name, length), enabled->code, enabled->modifier, true);
}

static void enable_basic_primitives(void)
{
    for (size_t at = 0; at < registry.count; at++) {
        const primitive *candidate = &registry.all[at];
        if (candidate->set & (SET_TEX | SET_CORE))
            enable_primitive(candidate, candidate->name, strlen(candidate->name));
    }
}

const subsystem primitive_subsystem = {.start_fresh = enable_basic_primitives};
