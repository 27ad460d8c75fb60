#include "core/expand/conditionals.h"

#include <stdlib.h>

#include "core/build/nest.h"
#include "core/expand/cs_name.h"
#include "core/expand/parts.h"
#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/font/font.h"
#include "core/input/nesting_warnings.h"
#include "core/input/read_streams.h"
#include "core/input/stack.h"
#include "core/node/node.h"
#include "core/registry/plugin_primitives.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/parameters.h"

enum {
    FIRST_CAPACITY = 256,
    MAX_RELAXES = 100,
    MAX_OPEN_CONDITIONALS = 1 << 24
};

conditional_state conditionals;

static void grow_stack(void)
{
    if (conditionals.capacity == MAX_OPEN_CONDITIONALS)
        capacity_exceeded("open conditionals", MAX_OPEN_CONDITIONALS);
    conditionals.capacity *= 2;
    conditionals.stack = reallocate(conditionals.stack, conditionals.capacity * sizeof(conditional));
}

static inline void push_conditional(if_test test, bool negated)
{
    if (UNLIKELY(++conditionals.depth == conditionals.capacity))
        grow_stack();
    conditionals.stack[conditionals.depth] =
        (conditional){(int32_t)test, BRANCH_TESTING, 0, negated, current_line()};
}

static void pop_conditional(void)
{
    if (UNLIKELY(conditionals.depth <= source_nesting.conditional_depth))
        warn_of_conditional_from_another_file();
    conditionals.depth--;
}

void print_conditional(const conditional *open)
{
    if (open->negated)
        print_escaped("unless");
    print_command(CMD_IF_TEST, open->test);
}

void print_conditional_line(const conditional *open)
{
    if (open->line != 0)
        print_format(" entered on line %d", open->line);
}

void report_open_conditionals(void)
{
    for (; conditionals.depth > 0; conditionals.depth--) {
        const conditional *open = &conditionals.stack[conditionals.depth];
        print_on_new_line("(");
        print_escaped("end occurred when ");
        print_conditional(open);
        if (open->line != 0)
            print_format(" on line %d", open->line);
        print_text(" was incomplete)");
    }
}

/* To skipping, \orelse ends a conditional and the test after it begins one. */
static bool closes_test(int32_t branch)
{
    return branch == BRANCH_FI || branch == BRANCH_OR_ELSE;
}

/* Steps over the tokens of one level that cannot end a skipped branch. */
static void skip_run(input_level *level, int32_t *nesting)
{
    const token *at = level->next;
    int32_t balance = input.brace_balance;
    for (; at < level->end; at++) {
        if (!is_cs_token(*at)) {
            const uint32_t code = token_code(*at);
            if (code > CODE_ARGUMENT)
                continue;
            if (code == CODE_ARGUMENT || (code == CMD_TAB_MARK && balance == 0))
                break;
            balance += (code == CMD_LEFT_BRACE) - (code == CMD_RIGHT_BRACE);
            continue;
        }
        const meaning *found = &meanings[token_cs(*at)];
        if (found->code == CMD_IF_TEST) {
            ++*nesting;
        } else if (found->code == CMD_FI_OR_ELSE) {
            if (*nesting == 0)
                break;
            *nesting -= closes_test(found->modifier);
        } else if (found->code >= CMD_OUTER_CALL || (found->code <= CMD_CAR_RET && balance == 0)) {
            break;
        }
    }
    input.brace_balance = balance;
    level->next = at;
}

/* Skips to the \fi, \else or \or that matches, and returns which it is. */
static branch_code skip_branch(void)
{
    const scanning_kind interrupted = input.scanning.kind;
    input.scanning.kind = SCANNING_SKIPPED_TEXT;
    conditionals.skip_line = current_line();
    command read;
    for (int32_t nesting = 0;;) {
        skip_run(input.top, &nesting);
        read = next_command();
        if (read.code == CMD_FI_OR_ELSE && nesting == 0)
            break;
        nesting += (read.code == CMD_IF_TEST) - (read.code == CMD_FI_OR_ELSE && closes_test(read.modifier));
    }
    input.scanning.kind = interrupted;
    if (UNLIKELY(integer_parameter(INT_TRACING_IFS) > 0))
        trace_command(read);
    return (branch_code)read.modifier;
}

static bool is_unless(command read)
{
    return read.code == CMD_EXPAND_AFTER && read.modifier != 0;
}

static void skip_test_after_or_else(void)
{
    command read = next_command();
    if (is_unless(read))
        read = next_command();
    if (read.code != CMD_IF_TEST)
        back_input(read.token);
}

static void skip_to_fi(branch_code found)
{
    for (; found != BRANCH_FI; found = skip_branch())
        if (UNLIKELY(found == BRANCH_OR_ELSE))
            skip_test_after_or_else();
    pop_conditional();
}

/* The same as skip_branch for the conditional at `depth`, closing any that its test left open. */
static branch_code skip_own_branch(uint32_t depth)
{
    for (;;) {
        const branch_code ending = skip_branch();
        if (conditionals.depth <= depth)
            return ending;
        if (ending == BRANCH_FI)
            pop_conditional();
        else if (ending == BRANCH_OR_ELSE)
            skip_test_after_or_else();
    }
}

static void report_extra_branch(branch_code code)
{
    begin_error("Extra ");
    print_command(CMD_FI_OR_ELSE, (int32_t)code);
    finish_error("No open conditional can take this, so it is ignored.");
}

/* The test after \orelse takes the place of the one that failed. */
__attribute__((cold)) static void begin_next_test(void)
{
    const command read = next_command();
    if (read.code == CMD_IF_TEST || is_unless(read)) {
        pop_conditional();
        expand(read);
        return;
    }
    conditionals.stack[conditionals.depth].accepts = BRANCH_FI;
    back_input(read.token);
    begin_error("Missing test after ");
    print_command(CMD_FI_OR_ELSE, BRANCH_OR_ELSE);
    finish_error("A conditional such as \\ifnum must follow at once. It is taken as \\else.");
}

static inline void enter_last_branch(branch_code ending)
{
    if (ending == BRANCH_FI)
        pop_conditional();
    else if (UNLIKELY(ending == BRANCH_OR_ELSE))
        begin_next_test();
    else
        conditionals.stack[conditionals.depth].accepts = BRANCH_FI;
}

static inline void select_case(uint32_t depth, int32_t remaining)
{
    if (UNLIKELY(integer_parameter(INT_TRACING_COMMANDS) > 1)) {
        begin_diagnostic();
        print_format("{case %d}", remaining);
        end_diagnostic(false);
    }
    for (; remaining != 0; remaining -= remaining > 0) {
        const branch_code ending = skip_own_branch(depth);
        if (ending != BRANCH_OR) {
            enter_last_branch(ending);
            return;
        }
    }
    conditionals.stack[depth].accepts = BRANCH_OR;
}

/* For \if and \ifcat: a control sequence counts as a character only if it was \let to one. */
static command scan_as_character(void)
{
    const command read = next_expanded();
    if (read.code == CMD_RELAX && read.modifier == MODIFIER_NOT_EXPANDED) {
        const int32_t active = active_character_of(command_cs(read));
        if (active >= 0)
            return (command){0, CAT_ACTIVE, active};
    }
    if (read.code > CMD_OTHER_CHAR || read.modifier > MAX_CHARACTER)
        return (command){0, CMD_RELAX, MODIFIER_NOT_A_CHARACTER};
    return read;
}

static int64_t scan_compared(if_test test)
{
    const int64_t value = test == IF_NUM || test == IF_ABS_NUM ? scan_integer() : scan_dimension();
    return test >= IF_ABS_NUM ? llabs(value) : value;
}

static bool test_relation(if_test test)
{
    const int64_t left = scan_compared(test);
    token relation = next_non_blank().token;
    if (UNLIKELY(relation - OTHER_TOKEN('<') > 2)) {
        begin_error("Missing = inserted for ");
        print_command(CMD_IF_TEST, (int32_t)test);
        back_input(relation);
        finish_error("One of <, = and > is required between the two values.");
        relation = OTHER_TOKEN('=');
    }
    const int64_t right = scan_compared(test);
    return relation == OTHER_TOKEN('=')   ? left == right
           : relation == OTHER_TOKEN('<') ? left < right
                                          : left > right;
}

static bool test_same_meaning(void)
{
    const command first = next_command_allowing_outer();
    const command second = next_command_allowing_outer();
    if (first.code != second.code)
        return false;
    if (!is_macro_code(first.code))
        return first.modifier == second.modifier;
    return is_protected_macro(first) == is_protected_macro(second) &&
           token_lists_equal((token_list)first.modifier, (token_list)second.modifier);
}

static bool test_box(if_test test)
{
    const node_ref box = box_register(scan_register_number());
    if (test == IF_VOID || !box)
        return test == IF_VOID && !box;
    return type_of(box) == (test == IF_HBOX ? NODE_HLIST : NODE_VLIST);
}

static bool test_primitive(void)
{
    const command read = next_command_allowing_outer();
    const cs_name name = name_of_cs(command_cs(read));
    const primitive *found = find_primitive_named(name.text, name.length);
    return found && found->code == read.code && found->modifier == read.modifier;
}

static bool test_font_character(void)
{
    const font_id id = scan_font_identifier();
    return character_exists(id, scan_character_number());
}

static bool test_characters(if_test test)
{
    const command first = scan_as_character();
    const command second = scan_as_character();
    return test == IF_CHAR ? first.modifier == second.modifier : first.code == second.code;
}

static bool evaluate(if_test test)
{
    switch (test) {
    case IF_CHAR:
    case IF_CAT:
        return test_characters(test);
    case IF_NUM:
    case IF_DIM:
    case IF_ABS_NUM:
    case IF_ABS_DIM:
        return test_relation(test);
    case IF_ODD:
        return scan_integer() & 1;
    case IF_VMODE:
        return base_mode() == MODE_VERTICAL;
    case IF_HMODE:
        return base_mode() == MODE_HORIZONTAL;
    case IF_MMODE:
        return base_mode() == MODE_MATH;
    case IF_INNER:
        return mode_is_inner();
    case IF_VOID:
    case IF_HBOX:
    case IF_VBOX:
        return test_box(test);
    case IF_X:
        return test_same_meaning();
    case IF_EOF:
        return scan_stream_is_closed();
    case IF_DEFINED:
        return next_command_allowing_outer().code != CMD_UNDEFINED_CS;
    case IF_CS_NAME:
        return scan_name_is_defined();
    case IF_FONT_CHAR:
        return test_font_character();
    case IF_IN_CS_NAME:
        return inside_cs_name();
    case IF_PRIMITIVE:
        return test_primitive();
    default:
        return test == IF_TRUE;
    }
}

static inline void select_branch(uint32_t depth, bool holds)
{
    if (UNLIKELY(integer_parameter(INT_TRACING_COMMANDS) > 1)) {
        begin_diagnostic();
        print_text(holds ? "{true}" : "{false}");
        end_diagnostic(false);
    }
    if (holds) {
        conditionals.stack[depth].accepts = BRANCH_ELSE;
        return;
    }
    branch_code ending;
    while (UNLIKELY((ending = skip_own_branch(depth)) == BRANCH_OR))
        report_extra_branch(BRANCH_OR);
    enter_last_branch(ending);
}

__attribute__((noinline)) static void begin_plugin_conditional(command read, bool negated)
{
    const bool is_case = plugin_test_selects_case(read.modifier);
    if (is_case && negated)
        report_misplaced_unless(read);
    push_conditional((if_test)read.modifier, negated && !is_case);
    const uint32_t depth = conditionals.depth;
    const int32_t result = run_plugin_test(read);
    if (is_case)
        select_case(depth, result);
    else
        select_branch(depth, (result != 0) != negated);
}

void begin_conditional(command read, bool negated)
{
    const if_test test = (if_test)read.modifier;
    if (UNLIKELY(integer_parameter(INT_TRACING_IFS) > 0) && integer_parameter(INT_TRACING_COMMANDS) <= 1)
        trace_conditional(test, negated);
    if (UNLIKELY(test >= IF_CONDITION)) {
        if (test != IF_CONDITION)
            begin_plugin_conditional(read, negated);
        return;
    }
    push_conditional(test, negated);
    const uint32_t depth = conditionals.depth;
    if (test == IF_CASE)
        select_case(depth, scan_integer());
    else
        select_branch(depth, evaluate(test) != negated);
}

/* A \relax ends a number, but not a list in braces or local control, which would meet the same \fi for ever.
 */
static bool may_insert_relax(conditional *open)
{
    return ++open->relaxes % MAX_RELAXES != 0;
}

void expand_fi_or_else(command read)
{
    if (UNLIKELY(integer_parameter(INT_TRACING_IFS) > 0) && integer_parameter(INT_TRACING_COMMANDS) <= 1)
        trace_command(read);
    const branch_code accepted = conditionals.stack[conditionals.depth].accepts;
    const branch_code found = (branch_code)read.modifier;
    if (LIKELY(found <= accepted) || (found == BRANCH_OR_ELSE && accepted >= BRANCH_FI))
        skip_to_fi(found);
    else if (accepted == BRANCH_TESTING && may_insert_relax(&conditionals.stack[conditionals.depth]))
        insert_relax_before(read.token);
    else
        report_extra_branch(found);
}

#define TEST(name, set, test)                                                                                \
    {                                                                                                        \
        name, set, CMD_IF_TEST, test, NULL, NULL, NULL                                                       \
    }

void set_up_conditionals(void)
{
    static const primitive primitives[] = {
        TEST("if", SET_TEX, IF_CHAR),
        TEST("ifcat", SET_TEX, IF_CAT),
        TEST("ifnum", SET_TEX, IF_NUM),
        TEST("ifdim", SET_TEX, IF_DIM),
        TEST("ifodd", SET_TEX, IF_ODD),
        TEST("ifvmode", SET_TEX, IF_VMODE),
        TEST("ifhmode", SET_TEX, IF_HMODE),
        TEST("ifmmode", SET_TEX, IF_MMODE),
        TEST("ifinner", SET_TEX, IF_INNER),
        TEST("ifvoid", SET_TEX, IF_VOID),
        TEST("ifhbox", SET_TEX, IF_HBOX),
        TEST("ifvbox", SET_TEX, IF_VBOX),
        TEST("ifx", SET_TEX, IF_X),
        TEST("ifeof", SET_TEX, IF_EOF),
        TEST("iftrue", SET_TEX, IF_TRUE),
        TEST("iffalse", SET_TEX, IF_FALSE),
        TEST("ifcase", SET_TEX, IF_CASE),
        TEST("ifdefined", SET_ETEX, IF_DEFINED),
        TEST("ifcsname", SET_ETEX, IF_CS_NAME),
        TEST("iffontchar", SET_ETEX, IF_FONT_CHAR),
        TEST("ifincsname", SET_LUATEX, IF_IN_CS_NAME),
        TEST("ifprimitive", SET_LUATEX, IF_PRIMITIVE),
        TEST("ifabsnum", SET_LUATEX, IF_ABS_NUM),
        TEST("ifabsdim", SET_LUATEX, IF_ABS_DIM),
        TEST("ifcondition", SET_LUATEX, IF_CONDITION),
        {"fi", SET_TEX, CMD_FI_OR_ELSE, BRANCH_FI, NULL, NULL, NULL},
        {"else", SET_TEX, CMD_FI_OR_ELSE, BRANCH_ELSE, NULL, NULL, NULL},
        {"or", SET_TEX, CMD_FI_OR_ELSE, BRANCH_OR, NULL, NULL, NULL},
    };
    REGISTER_PRIMITIVES(primitives);
    conditionals.capacity = FIRST_CAPACITY;
    conditionals.stack = allocate_zeroed(FIRST_CAPACITY, sizeof(conditional));
}
