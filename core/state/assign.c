#include "core/state/assign.h"

#include "core/expand/scan.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/groups.h"
#include "core/state/parts.h"
#include "core/state/random.h"

static struct {
    token after; /* \afterassignment's token, or 0 */
    bool set_box_forbidden;
    unsigned prefixes;
} assigning;

bool assignment_is_global(bool global)
{
    const int32_t rule = integer_parameter(INT_GLOBAL_DEFS);
    return rule == 0 ? global : rule > 0;
}

bool set_box_is_allowed(void)
{
    return !assigning.set_box_forbidden;
}

void set_after_assignment(token after)
{
    assigning.after = after;
}

bool assignment_is_protected(void)
{
    return assigning.prefixes & PREFIX_PROTECTED;
}

static void report_prefix_without_assignment(command read)
{
    begin_error("You can't use a prefix with `");
    print_command(read.code, read.modifier);
    print_character('\'');
    back_input(read.token);
    finish_error("Only an assignment can follow \\global, \\long, \\outer or \\protected.\n"
                 "The prefix is dropped.");
}

static void report_macro_prefix(command read, unsigned prefixes)
{
    begin_error("You can't use %s with `",
                prefixes & PREFIX_FROZEN ? "`\\frozen'" : "`\\long' or `\\outer' or `\\protected'");
    print_command(read.code, read.modifier);
    print_character('\'');
    finish_error("These prefixes are for the definition of a macro; here they are dropped.");
}

static void dispatch(command read, unsigned prefixes)
{
    const bool global = assignment_is_global(prefixes & PREFIX_GLOBAL);
    if (read.code == CMD_DEF) {
        define_macro(read, prefixes);
    } else if (read.code >= CMD_ASSIGN_TOKS && read.code <= CMD_ASSIGN_MU_GLUE) {
        scan_into_slot(read, (slot_id)read.modifier, global);
    } else if (read.code == CMD_SET_FONT) {
        assign_word(INT_CURRENT_FONT, read.modifier, global);
    } else {
        const primitive *found = primitive_of(read);
        assigning.prefixes = prefixes;
        if (LIKELY(found && found->assign))
            found->assign(read, global);
        else
            report_unknown_command(read);
    }
}

void perform_assignment(command first)
{
    unsigned prefixes = 0;
    while (first.code == CMD_PREFIX) {
        prefixes |= (unsigned)first.modifier;
        first = next_non_blank_non_relax();
        if (first.code < CMD_FIRST_ASSIGNMENT) {
            report_prefix_without_assignment(first);
            return;
        }
        if (UNLIKELY(integer_parameter(INT_TRACING_COMMANDS) > 2))
            trace_command(first);
    }
    if (UNLIKELY(prefixes & ~(unsigned)PREFIX_GLOBAL) && first.code != CMD_DEF &&
        (first.code != CMD_DEF_LUA_CALL || (prefixes & PREFIX_FROZEN)))
        report_macro_prefix(first, prefixes);
    dispatch(first, prefixes);
    if (assigning.after) {
        back_input(assigning.after);
        assigning.after = 0;
    }
}

command perform_assignments(void)
{
    for (;;) {
        const command read = next_non_blank_non_relax();
        if (read.code < CMD_FIRST_ASSIGNMENT)
            return read;
        assigning.set_box_forbidden = true;
        perform_assignment(read);
        assigning.set_box_forbidden = false;
    }
}

static void keep_for_after_assignment(command self)
{
    (void)self;
    assigning.after = next_command().token;
}

static void keep_for_after_group(command self)
{
    (void)self;
    save_for_after_group(next_command().token);
}

static void choose_par_token(command self)
{
    (void)self;
    const cs_id chosen = command_cs(next_command());
    if (chosen)
        set_par_token(chosen);
}

static void seed_random_numbers(command self)
{
    (void)self;
    set_random_seed(scan_integer());
}

void set_up_assignments(void)
{
    static const primitive primitives[] = {
        {"long", SET_TEX, CMD_PREFIX, PREFIX_LONG, NULL, NULL, NULL},
        {"outer", SET_TEX, CMD_PREFIX, PREFIX_OUTER, NULL, NULL, NULL},
        {"global", SET_TEX, CMD_PREFIX, PREFIX_GLOBAL, NULL, NULL, NULL},
        {"protected", SET_ETEX, CMD_PREFIX, PREFIX_PROTECTED, NULL, NULL, NULL},
        {"afterassignment", SET_TEX, CMD_AFTER_ASSIGNMENT, 0, .run = keep_for_after_assignment},
        {"aftergroup", SET_TEX, CMD_AFTER_GROUP, 0, .run = keep_for_after_group},
        {"partokenname", SET_ETEX, CMD_PARTOKEN_NAME, 0, .run = choose_par_token},
        {"setrandomseed", SET_LUATEX, CMD_NORMAL, ANY_MODIFIER, .run = seed_random_numbers},
    };
    REGISTER_PRIMITIVES(primitives);
}
