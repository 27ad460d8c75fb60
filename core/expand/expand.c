/* The expander's dispatch, and the primitives that steer expansion itself. */
#include "core/expand/expand.h"

#include <string.h>
#include <sys/resource.h>

#include "core/build/nest.h"
#include "core/expand/conditionals.h"
#include "core/expand/cs_name.h"
#include "core/expand/macro.h"
#include "core/expand/parts.h"
#include "core/expand/scan.h"
#include "core/expand/the.h"
#include "core/format/subsystem.h"
#include "core/input/stack.h"
#include "core/registry/callbacks.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/assign.h"

enum {
    STACK_RESERVE = 1 << 20,
    MAX_STACK_USED = 256 << 20
};
enum {
    MODIFIER_UNLESS = 1,
    MODIFIER_PRIMITIVE = 1
};

static struct {
    uintptr_t lowest_frame;
    size_t stack_size;
    int32_t shown_mode;         /* the mode that the last traced command named */
    cs_id *primitive_stand_ins; /* for \primitive, by index of registration */
    size_t stand_in_count;
} expander;

void check_stack_depth(void)
{
    if (UNLIKELY((uintptr_t)__builtin_frame_address(0) < expander.lowest_frame))
        capacity_exceeded("expansion depth in bytes", expander.stack_size);
}

static void trace_conditional_nesting(command read)
{
    print_text(": ");
    conditional shown = {.line = current_line()};
    uint32_t level = conditionals.depth + 1;
    if (read.code == CMD_FI_OR_ELSE) {
        shown = conditionals.stack[--level];
        print_conditional(&shown);
        print_character(' ');
    }
    print_format("(level %u)", level);
    print_conditional_line(&shown);
}

static void trace_prefixed_command(const char *prefix, command read)
{
    begin_diagnostic();
    print_on_new_line("{");
    if (current_list->mode != expander.shown_mode) {
        expander.shown_mode = current_list->mode;
        print_text(mode_name(current_list->mode));
        print_text(": ");
    }
    if (prefix)
        print_escaped(prefix);
    print_command(read.code, read.modifier);
    if (integer_parameter(INT_TRACING_IFS) > 0 && (read.code == CMD_IF_TEST || read.code == CMD_FI_OR_ELSE))
        trace_conditional_nesting(read);
    print_character('}');
    end_diagnostic(false);
}

void trace_command(command read)
{
    trace_prefixed_command(NULL, read);
}

void trace_conditional(if_test test, bool negated)
{
    trace_prefixed_command(negated ? "unless" : NULL, (command){0, CMD_IF_TEST, (int32_t)test});
}

void insert_relax_before(token read)
{
    back_input(read);
    insert_token(cs_token(FROZEN_RELAX));
}

static void expand_after(void)
{
    const token held = next_command().token;
    const command second = next_command();
    if (is_expandable(second))
        expand(second);
    else
        back_input(second.token);
    back_input(held);
}

void report_misplaced_unless(command test)
{
    begin_error("You can't use `\\unless' before `");
    print_command(test.code, test.modifier);
    print_character('\'');
    finish_error("Only a test with a true and a false branch can be negated; \\unless is dropped.");
}

static void expand_unless(void)
{
    const command test = next_command();
    if (test.code == CMD_IF_TEST && test.modifier != IF_CASE) {
        if (integer_parameter(INT_TRACING_COMMANDS) > 1)
            trace_conditional((if_test)test.modifier, true);
        begin_conditional(test, true);
        return;
    }
    back_input(test.token);
    report_misplaced_unless(test);
}

static void suppress_expansion(void)
{
    const token guarded = next_command_allowing_outer().token;
    back_input(guarded);
    if (is_cs_token(guarded)) {
        input.top->held[0] = cs_token(FROZEN_DONT_EXPAND);
        input.top->held[1] = guarded;
        input.top->end++;
    }
}

cs_id primitive_stand_in(const primitive *wanted)
{
    size_t index = 0;
    while (primitive_at(index) != wanted)
        index++;
    if (index >= expander.stand_in_count) {
        expander.primitive_stand_ins =
            reallocate(expander.primitive_stand_ins, primitive_count() * sizeof(cs_id));
        while (expander.stand_in_count < primitive_count())
            expander.primitive_stand_ins[expander.stand_in_count++] = NO_CS;
    }
    cs_id *stand_in = &expander.primitive_stand_ins[index];
    if (!*stand_in) {
        *stand_in = new_hidden_cs(wanted->name, strlen(wanted->name));
        meanings[*stand_in] = (meaning){.code = (uint8_t)wanted->code, .modifier = wanted->modifier};
    }
    return *stand_in;
}

static void expand_as_primitive(command self)
{
    (void)self;
    const command read = next_command_allowing_outer();
    const cs_name name = name_of_cs(command_cs(read));
    const primitive *found = find_primitive_named(name.text, name.length);
    if (found) {
        const command original = command_of_token(cs_token(primitive_stand_in(found)));
        if (is_expandable(original))
            expand(original);
        else
            back_input(original.token);
    } else if (!integer_parameter(INT_SUPPRESS_PRIMITIVE_ERROR)) {
        back_input(read.token);
        report_error("The name of a primitive must follow \\primitive.", "Missing primitive name");
    }
}

static void assign_immediately(command self)
{
    (void)self;
    const command first = next_non_blank_non_relax();
    if (first.code >= CMD_FIRST_ASSIGNMENT)
        perform_assignment(first);
    else
        back_input(first.token);
}

static void assign_all_immediately(command self)
{
    (void)self;
    command read = next_non_blank_non_relax();
    if (read.code == CMD_LEFT_BRACE)
        while ((read = next_non_blank_non_relax()).code >= CMD_FIRST_ASSIGNMENT)
            perform_assignment(read);
    if (read.code != CMD_RIGHT_BRACE)
        back_input(read.token);
}

static void report_undefined(command read)
{
    journal_subject(command_cs(read));
    report_error("The last control sequence on the top line above has no meaning.\n"
                 "Check its spelling, and that the package that defines it is loaded.",
                 "Undefined control sequence");
}

static void expand_primitive(command read)
{
    check_stack_depth();
    if (UNLIKELY(integer_parameter(INT_TRACING_COMMANDS) > 1))
        trace_command(read);
    switch (read.code) {
    case CMD_EXPAND_AFTER:
        if (read.modifier == MODIFIER_UNLESS)
            expand_unless();
        else
            expand_after();
        return;
    case CMD_IF_TEST:
        begin_conditional(read, false);
        return;
    case CMD_FI_OR_ELSE:
        expand_fi_or_else(read);
        return;
    case CMD_NO_EXPAND:
        if (read.modifier == MODIFIER_PRIMITIVE)
            expand_as_primitive(read);
        else
            suppress_expansion();
        return;
    case CMD_LUA_EXPANDABLE_CALL:
        scripting.call_function(read.modifier);
        return;
    case CMD_LUA_LOCAL_CALL:
        scripting.call_local_function(read.modifier);
        return;
    case CMD_UNDEFINED_CS:
        report_undefined(read);
        return;
    default:
        run_primitive(read);
    }
}

void expand(command read)
{
    if (is_macro_code(read.code))
        call_macro(read);
    else if (LIKELY(read.code < CMD_CALL))
        expand_primitive(read);
    else
        back_input(cs_token(FROZEN_ENDV));
}

command expand_fully(command read)
{
    do {
        if (is_macro_code(read.code))
            call_macro(read);
        else if (LIKELY(read.code < CMD_CALL))
            expand_primitive(read);
        else
            return command_of_token(cs_token(FROZEN_ENDV));
        read = next_command();
    } while (is_expandable(read));
    return read;
}

command next_expanded_or_protected(void)
{
    for (;;) {
        const command read = next_command();
        if (!is_expandable(read) || is_protected_macro(read))
            return read;
        expand(read);
    }
}

static void measure_stack(void)
{
    struct rlimit limit;
    const bool limited = getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < MAX_STACK_USED;
    const size_t size = limited ? limit.rlim_cur : MAX_STACK_USED;
    expander.stack_size = size > 4 * (size_t)STACK_RESERVE ? size - STACK_RESERVE : size / 4 * 3;
    expander.lowest_frame = (uintptr_t)__builtin_frame_address(0) - expander.stack_size;
}

static void set_up_expander(void)
{
    static const primitive primitives[] = {
        {"relax", SET_TEX, CMD_RELAX, MODIFIER_NOT_A_CHARACTER, NULL, NULL, NULL},
        {"alignmark", SET_LUATEX, CMD_MAC_PARAM, MODIFIER_ALIGN_MARK, NULL, NULL, NULL},
        {"expandafter", SET_TEX, CMD_EXPAND_AFTER, 0, NULL, NULL, NULL},
        {"unless", SET_ETEX, CMD_EXPAND_AFTER, MODIFIER_UNLESS, NULL, NULL, NULL},
        {"noexpand", SET_TEX, CMD_NO_EXPAND, 0, NULL, NULL, NULL},
        {"primitive", SET_LUATEX, CMD_NO_EXPAND, MODIFIER_PRIMITIVE, NULL, NULL, NULL},
        {"immediateassignment", SET_LUATEX, CMD_CONVERT, ANY_MODIFIER, .run = assign_immediately},
        {"immediateassigned", SET_LUATEX, CMD_CONVERT, ANY_MODIFIER, .run = assign_all_immediately},
    };
    measure_stack();
    REGISTER_PRIMITIVES(primitives);
    set_up_conversions();
    set_up_conditionals();
    set_up_cs_names();
    set_up_the();
    set_up_quantities();
}

const subsystem expand_subsystem = {.setup = set_up_expander};
