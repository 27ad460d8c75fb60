/* The table of control sequences: an open-addressed hash of names, and parallel arrays by cs_id. */
#include "core/state/meanings.h"

#include <string.h>

#include "core/format/subsystem.h"
#include "core/input/token_list.h"
#include "core/input/utf8.h"
#include "core/report/error.h"
#include "core/report/print_tokens.h"
#include "core/state/groups.h"
#include "core/state/save_stack.h"

enum {
    MAX_CONTROL_SEQUENCES = 1 << 23,
    FIRST_BUCKET_COUNT = 1 << 17,
    ACTIVE_PREFIX_LENGTH = 3,
    QUICK_ACTIVE_COUNT = 256,
};

static const char active_prefix[] = "\xEF\xBF\xBF";

typedef struct {
    uint32_t offset; /* in the arena of names */
    uint32_t length : 31;
    uint32_t hidden : 1;
} name_entry;

typedef struct {
    uint32_t hash;
    cs_id cs;
} bucket;

meaning *meanings;
meaning_summary meaning_state;

static arena meaning_arena, entry_arena, name_arena;

static struct {
    image_ref buckets;
    uint32_t bucket_mask;
    cs_id quick_active[QUICK_ACTIVE_COUNT];
} table;

static name_entry *entry_of(cs_id cs)
{
    return (name_entry *)entry_arena.base + cs;
}

cs_id cs_count(void)
{
    return (cs_id)(meaning_arena.used / sizeof(meaning));
}

name_usage cs_name_usage(void)
{
    return (name_usage){cs_count(), meaning_arena.reserved / sizeof(meaning), name_arena.used - cs_count(),
                        name_arena.reserved};
}

cs_name name_of_cs(cs_id cs)
{
    const name_entry *entry = entry_of(cs);
    return (cs_name){(const char *)name_arena.base + entry->offset, entry->length};
}

bool cs_is_hidden(cs_id cs)
{
    return entry_of(cs)->hidden;
}

static uint64_t load(const char *bytes, size_t count)
{
    uint64_t word = 0;
    memcpy(&word, bytes, count);
    return word;
}

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

/* Eight bytes a step; the last load overlaps the one before it. */
static uint32_t hash_name(const char *name, size_t length)
{
    uint64_t hash = length * 0xC2B2AE3D27D4EB4FU;
    if (length >= 8) {
        for (size_t at = 0; at + 8 < length; at += 8)
            hash = mix(hash, load(name + at, 8));
        hash = mix(hash, load(name + length - 8, 8));
    } else if (length >= 4) {
        hash = mix(hash, load(name, 4) << 32 | load(name + length - 4, 4));
    } else if (length > 0) {
        hash = mix(hash, load(name, 1) << 16 | load(name + length / 2, 1) << 8 | load(name + length - 1, 1));
    }
    return (uint32_t)mix(hash, 0);
}

/* The bucket that holds the name, or the empty one where it belongs. */
static bucket *find_bucket(const char *name, size_t length, uint32_t hash)
{
    bucket *buckets = image_at(table.buckets);
    for (uint32_t at = hash;; at++) {
        bucket *found = &buckets[at & table.bucket_mask];
        if (!found->cs)
            return found;
        if (found->hash == hash) {
            const cs_name held = name_of_cs(found->cs);
            if (held.length == length && memcmp(held.text, name, length) == 0)
                return found;
        }
    }
}

static void double_buckets(void)
{
    const image_ref old = table.buckets;
    const uint32_t old_count = table.bucket_mask + 1;
    table.buckets = image_allocate(2 * (size_t)old_count * sizeof(bucket));
    table.bucket_mask = 2 * old_count - 1;
    const bucket *from = image_at(old);
    bucket *to = image_at(table.buckets);
    for (uint32_t index = 0; index < old_count; index++) {
        if (!from[index].cs)
            continue;
        uint32_t at = from[index].hash;
        while (to[at & table.bucket_mask].cs)
            at++;
        to[at & table.bucket_mask] = from[index];
    }
    image_free(old);
}

static void store_name(cs_id cs, const char *name, size_t length, bool hidden)
{
    const size_t offset = arena_extend(&name_arena, length + 1);
    memcpy((char *)name_arena.base + offset, name, length);
    *entry_of(cs) = (name_entry){(uint32_t)offset, (uint32_t)length, hidden};
}

static cs_id new_cs(const char *name, size_t length, bool hidden)
{
    const cs_id cs = (cs_id)(arena_extend(&meaning_arena, sizeof(meaning)) / sizeof(meaning));
    arena_extend(&entry_arena, sizeof(name_entry));
    store_name(cs, name, length, hidden);
    meanings[cs] = (meaning){.code = CMD_UNDEFINED_CS};
    return cs;
}

cs_id find_cs(const char *name, size_t length)
{
    name = length ? name : "";
    return find_bucket(name, length, hash_name(name, length))->cs;
}

cs_id intern_cs(const char *name, size_t length)
{
    name = length ? name : "";
    const uint32_t hash = hash_name(name, length);
    bucket *found = find_bucket(name, length, hash);
    if (found->cs)
        return found->cs;
    const cs_id cs = new_cs(name, length, false);
    *found = (bucket){hash, cs};
    if (cs > table.bucket_mask / 4 * 3)
        double_buckets();
    return cs;
}

cs_id active_character_cs(int32_t character)
{
    const bool quick = character < QUICK_ACTIVE_COUNT;
    if (quick && table.quick_active[character])
        return table.quick_active[character];
    char name[ACTIVE_PREFIX_LENGTH + UTF8_MAX_LENGTH];
    memcpy(name, active_prefix, ACTIVE_PREFIX_LENGTH);
    const cs_id cs =
        intern_cs(name, ACTIVE_PREFIX_LENGTH + utf8_encode(character, name + ACTIVE_PREFIX_LENGTH));
    if (quick)
        table.quick_active[character] = cs;
    return cs;
}

int32_t active_character_of(cs_id cs)
{
    const cs_name name = name_of_cs(cs);
    if (name.length <= ACTIVE_PREFIX_LENGTH || memcmp(name.text, active_prefix, ACTIVE_PREFIX_LENGTH) != 0)
        return -1;
    return utf8_decode(name.text + ACTIVE_PREFIX_LENGTH, name.length - ACTIVE_PREFIX_LENGTH).character;
}

cs_id new_hidden_cs(const char *name, size_t length)
{
    return new_cs(length ? name : "", length, true);
}

void rename_hidden_cs(cs_id cs, const char *name, size_t length)
{
    const cs_name old = name_of_cs(cs);
    if (old.length != length || (length && memcmp(old.text, name, length) != 0))
        store_name(cs, length ? name : "", length, true);
}

static void release_meaning(meaning old)
{
    if (is_macro_code(old.code))
        drop_token_list((token_list)old.modifier);
}

static void store_meaning(cs_id cs, meaning value)
{
    meaning_state.outer_count += (value.code >= CMD_OUTER_CALL) - (meanings[cs].code >= CMD_OUTER_CALL);
    meanings[cs] = value;
}

static inline void replace_meaning(cs_id cs, meaning old, meaning value, bool global)
{
    const bool tracing = tracing_assignments();
    if (!global && old.code == value.code && old.modifier == value.modifier &&
        old.is_protected == value.is_protected && old.is_frozen == value.is_frozen) {
        if (tracing)
            trace_meaning("reassigning", cs);
        release_meaning(value);
        return;
    }
    if (tracing)
        trace_meaning(global ? "globally changing" : "changing", cs);
    value.level = global ? 0 : (uint16_t)groups.level;
    if (value.level != 0 && value.level != old.level)
        save_meaning(cs, old);
    else
        release_meaning(old);
    store_meaning(cs, value);
    if (tracing)
        trace_meaning("into", cs);
}

cs_id unless_frozen(cs_id cs)
{
    if (LIKELY(!meanings[cs].is_frozen) || cs == FROZEN_INACCESSIBLE)
        return cs;
    begin_error("You can't redefine a frozen macro: ");
    print_cs_name(cs);
    finish_error("It keeps its meaning. To change it all the same, use \\unletfrozen first.");
    return FROZEN_INACCESSIBLE;
}

void assign_meaning(cs_id cs, meaning value, bool global)
{
    if (UNLIKELY(meanings[cs].is_frozen))
        cs = unless_frozen(cs);
    replace_meaning(cs, meanings[cs], value, global);
}

void set_macro_frozen(cs_id cs, bool is_frozen, bool global)
{
    meaning value = meanings[cs];
    value.is_frozen = is_frozen;
    keep_token_list((token_list)value.modifier);
    replace_meaning(cs, meanings[cs], value, global);
}

void restore_meaning(cs_id cs, meaning old)
{
    const bool retained = meanings[cs].level == 0;
    release_meaning(retained ? old : meanings[cs]);
    if (!retained)
        store_meaning(cs, old);
    if (tracing_restores())
        trace_meaning(retained ? "retaining" : "restoring", cs);
}

static void set_up_meanings(void)
{
    arena_reserve(&meaning_arena, "hash size", MAX_CONTROL_SEQUENCES * sizeof(meaning));
    arena_reserve(&entry_arena, "number of strings", MAX_CONTROL_SEQUENCES * sizeof(name_entry));
    arena_reserve(&name_arena, "pool size", (size_t)1 << 30);
    meanings = meaning_arena.base;
    format_keep_arena(&meaning_arena);
    format_keep_arena(&entry_arena);
    format_keep_arena(&name_arena);
    format_keep_block("control sequences", &table, sizeof table);
    format_keep_block("meanings", &meaning_state, sizeof meaning_state);
}

static void make_frozen_control_sequences(void)
{
    static const struct {
        const char *name;
        command_code code;
        int32_t modifier;
    } frozen[FIRST_NAMED_CS] = {
        [NO_CS] = {"IMPOSSIBLE.", CMD_UNDEFINED_CS, 0},
        [FROZEN_INACCESSIBLE] = {"inaccessible", CMD_UNDEFINED_CS, 0},
        [FROZEN_CR] = {"cr", CMD_CAR_RET, MODIFIER_CR},
        [FROZEN_END_GROUP] = {"endgroup", CMD_END_GROUP, 0},
        [FROZEN_RIGHT] = {"right", CMD_LEFT_RIGHT, 3},
        [FROZEN_FI] = {"fi", CMD_FI_OR_ELSE, 2},
        [FROZEN_END_TEMPLATE] = {"endtemplate", CMD_END_TEMPLATE, 0},
        [FROZEN_ENDV] = {"endtemplate", CMD_ENDV, 0},
        [FROZEN_RELAX] = {"relax", CMD_RELAX, MODIFIER_NOT_A_CHARACTER},
        [FROZEN_END_WRITE] = {"endwrite", CMD_OUTER_CALL, EMPTY_TOKEN_LIST},
        [FROZEN_DONT_EXPAND] = {"notexpanded:", CMD_DONT_EXPAND, 0},
        [FROZEN_PRIMITIVE] = {"primitive", CMD_NO_EXPAND, 1},
        [FROZEN_SPECIAL] = {"special", CMD_EXTENSION, 5},
        [FROZEN_NULL_FONT] = {"nullfont", CMD_SET_FONT, NULL_FONT},
        [FROZEN_UNDEFINED] = {"undefined", CMD_UNDEFINED_CS, 0},
    };
    table.buckets = image_allocate(FIRST_BUCKET_COUNT * sizeof(bucket));
    table.bucket_mask = FIRST_BUCKET_COUNT - 1;
    for (cs_id cs = 0; cs < FIRST_NAMED_CS; cs++) {
        new_hidden_cs(frozen[cs].name, strlen(frozen[cs].name));
        meanings[cs] = (meaning){.code = frozen[cs].code, .modifier = frozen[cs].modifier};
    }
    meanings[FROZEN_END_WRITE].modifier = (int32_t)new_token_list(&(token){END_MATCH_TOKEN}, 1);
    set_par_token(intern_cs("par", 3));
}

const subsystem meaning_subsystem = {.setup = set_up_meanings, .start_fresh = make_frozen_control_sequences};
