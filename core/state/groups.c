#include "core/state/groups.h"

#include "core/format/subsystem.h"
#include "core/input/input.h"
#include "core/input/nesting_warnings.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/save_stack.h"

enum {
    MAX_SAVED = 1 << 24
};

typedef enum {
    SAVED_MEANING,
    SAVED_SLOT,
    SAVED_TABLE_ENTRY,
    SAVED_TOKEN
} saved_kind;

typedef struct {
    saved_kind kind;
    uint32_t what; /* a control sequence, a slot, a key or a token */
    union {
        meaning meaning;
        slot slot;
        uint64_t entry;
    } old;
} saved_value;

/* Few saved values belong to tables, so the rest of what those need has a stack of its own. */
typedef struct {
    grouped_table table;
    grouped_tracer *tracer;
} saved_table;

group_state groups;
static arena group_arena, value_arena, table_arena;

size_t save_stack_depth(void)
{
    return value_arena.used / sizeof(saved_value);
}

size_t save_stack_limit(void)
{
    return value_arena.reserved / sizeof(saved_value);
}

/* Entries that were never used are zero, and no control sequence has the number 0. */
size_t deepest_save_stack(void)
{
    const saved_value *values = value_arena.base;
    size_t depth = save_stack_depth();
    while (depth < save_stack_limit() && (values[depth].kind != SAVED_MEANING || values[depth].what))
        depth++;
    return depth;
}

static void save(saved_value value)
{
    if (UNLIKELY(value_arena.used == value_arena.reserved))
        capacity_exceeded(value_arena.name, save_stack_depth());
    *(saved_value *)((char *)value_arena.base + value_arena.used) = value;
    value_arena.used += sizeof value;
}

static const void *pop(arena *stack, size_t size)
{
    stack->used -= size;
    return (const char *)stack->base + stack->used;
}

void save_meaning(cs_id cs, meaning old)
{
    save((saved_value){SAVED_MEANING, cs, {.meaning = old}});
}

void save_slot(slot_id id, slot old)
{
    save((saved_value){SAVED_SLOT, id, {.slot = old}});
}

void save_table_entry(grouped_table table, uint32_t key, uint64_t old, grouped_tracer *tracer)
{
    const size_t offset = arena_extend(&table_arena, sizeof(saved_table));
    *(saved_table *)((char *)table_arena.base + offset) = (saved_table){table, tracer};
    save((saved_value){SAVED_TABLE_ENTRY, key, {.entry = old}});
}

void save_for_after_group(token saved)
{
    if (groups.level > 0)
        save((saved_value){.kind = SAVED_TOKEN, .what = saved});
}

void save_for_end_of_group(const token *tokens, size_t count)
{
    if (groups.level == 0 || count == 0)
        return;
    token_list *held = &groups.stack[groups.level].at_end;
    token_buffer all = {0};
    token_buffer_add_all(&all, tokens_of(*held), token_list_length(*held));
    token_buffer_add_all(&all, tokens, count);
    drop_token_list(*held);
    *held = token_buffer_finish(&all);
}

static void push_end_tokens(void)
{
    push_token_list(groups.stack[groups.level].at_end, LEVEL_INSERTED);
    groups.stack[groups.level].at_end = EMPTY_TOKEN_LIST;
}

void insert_end_of_group_tokens(token ending)
{
    back_input(ending);
    push_end_tokens();
}

void print_group(uint32_t level, bool entered)
{
    static const char *const names[GROUP_CODE_COUNT] = {
        "bottom level",
        "simple",
        "hbox",
        "adjusted hbox",
        "vbox",
        "vtop",
        "align",
        "no align",
        "output",
        "math",
        "disc",
        "insert",
        "vcenter",
        "math choice",
        "semi simple",
        "math shift",
        "math left",
        "",
        "",
        "",
        "",
        "",
        "",
    };
    const group *shown = &groups.stack[level];
    print_text(names[shown->code]);
    if (level == 0)
        return;
    print_format(" group (level %u)", level);
    if (shown->line != 0)
        print_format("%s at line %d", entered ? " entered" : "", shown->line);
}

const char *group_callback_name(group_code code)
{
    static const char *const names[GROUP_CODE_COUNT] = {
        "",          "simple",      "hbox",        "adjusted_hbox", "vbox",      "vtop",
        "align",     "no_align",    "output",      "math",          "disc",      "insert",
        "vcenter",   "math_choice", "semi_simple", "math_shift",    "math_left", "local_box",
        "split_off", "split_keep",  "preamble",    "align_set",     "fin_row",
    };
    return names[code];
}

static void trace_group(bool leaving)
{
    begin_diagnostic();
    print_text(leaving ? "{leaving " : "{entering ");
    print_group(groups.level, leaving);
    print_character('}');
    end_diagnostic(false);
}

void begin_group(group_code code)
{
    if (groups.level == MAX_GROUP_LEVEL)
        capacity_exceeded("grouping levels", MAX_GROUP_LEVEL);
    groups.stack[++groups.level] =
        (group){code, current_line(), (uint32_t)save_stack_depth(), EMPTY_TOKEN_LIST};
    if (integer_parameter(INT_TRACING_GROUPS) > 0)
        trace_group(false);
}

/* The saved tokens come off the stack last first, and go back into the input as one level. */
static void insert_after_group_tokens(token_buffer *reversed)
{
    token *first = token_buffer_start(reversed);
    for (token *last = reversed->next - 1; first < last; first++, last--) {
        const token swapped = *first;
        *first = *last;
        *last = swapped;
    }
    back_input_tokens(token_buffer_start(reversed), token_buffer_length(reversed));
    token_buffer_discard(reversed);
}

void end_group(void)
{
    if (groups.level == 0)
        internal_error("curlevel");
    const size_t first = groups.stack[groups.level].first_saved;
    token_buffer after = {0};
    while (save_stack_depth() > first) {
        const saved_value *value = pop(&value_arena, sizeof *value);
        if (value->kind == SAVED_MEANING) {
            restore_meaning(value->what, value->old.meaning);
        } else if (value->kind == SAVED_SLOT) {
            restore_slot(value->what, value->old.slot);
        } else if (value->kind == SAVED_TOKEN) {
            token_buffer_add(&after, value->what);
        } else {
            const saved_table *owner = pop(&table_arena, sizeof *owner);
            restore_table_entry(owner->table, value->what, value->old.entry, owner->tracer);
        }
    }
    if (after.list)
        insert_after_group_tokens(&after);
    if (UNLIKELY(group_has_end_tokens()))
        push_end_tokens();
    if (integer_parameter(INT_TRACING_GROUPS) > 0)
        trace_group(true);
    if (groups.level <= source_nesting.group_level)
        warn_of_group_from_another_file();
    groups.level--;
}

static void set_up_groups(void)
{
    arena_reserve(&group_arena, "grouping levels", (MAX_GROUP_LEVEL + 1) * sizeof(group));
    arena_reserve(&value_arena, "save size", MAX_SAVED * sizeof(saved_value));
    arena_reserve(&table_arena, "save size", MAX_SAVED * sizeof(saved_table));
    groups.stack = group_arena.base;
}

const subsystem group_subsystem = {.setup = set_up_groups};
