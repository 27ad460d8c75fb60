/* Assigning parameters and registers, and arithmetic on them. */
#include <stdlib.h>

#include "core/build/paragraphs.h"
#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/page/origins.h"
#include "core/paragraph/language.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/arithmetic.h"
#include "core/state/assign.h"
#include "core/state/codes.h"
#include "core/state/parts.h"

enum {
    REGISTER_COUNTS,
    REGISTER_ATTRIBUTES,
    REGISTER_DIMENS,
    REGISTER_SKIPS,
    REGISTER_MU_SKIPS
};
enum {
    COMBINE_EXPANDED = 1,
    COMBINE_IN_FRONT = 2,
    COMBINE_GLOBAL = 4
};
enum {
    MAX_LINE_END_CHARACTER = 127
};

static void assign_line_end_character(slot_id id, int32_t value, bool global)
{
    if (value <= MAX_LINE_END_CHARACTER)
        assign_word(id, value, global);
    else
        report_error("This parameter cannot be above 127, so it stays as it is.", "Invalid \\%s",
                     id == INT_END_LINE_CHAR ? "endlinechar" : "newlinechar");
}

static void assign_language(int32_t value, bool global)
{
    if (value > MAX_LANGUAGE) {
        report_error("A language's number cannot be above 16383, so it stays as it is.",
                     "Invalid \\language");
        return;
    }
    assign_word(INT_SET_LANGUAGE, value < 0 ? -1 : value, global);
    assign_word(INT_LANGUAGE, value < 0 ? -1 : value, global);
}

/* \hoffset and \voffset are \pageleftoffset and \pagetopoffset less an inch; each sets the other. */
static void assign_linked_offset(slot_id id, scaled value, bool global)
{
    if (id == DIMEN_HOFFSET || id == DIMEN_VOFFSET)
        assign_word(id == DIMEN_HOFFSET ? DIMEN_PAGE_LEFT_OFFSET : DIMEN_PAGE_TOP_OFFSET,
                    wrapping_add(value, ONE_INCH), global);
    else
        assign_word(id == DIMEN_PAGE_LEFT_OFFSET ? DIMEN_HOFFSET : DIMEN_VOFFSET,
                    wrapping_add(value, -ONE_INCH), global);
    assign_word(id, value, global);
}

void assign_integer_parameter(slot_id id, int32_t value, bool global)
{
    switch (id) {
    case INT_SYNCTEX:
        if (value)
            start_noting_origins();
        assign_word(id, value, global);
        break;
    case DIMEN_HOFFSET:
    case DIMEN_VOFFSET:
    case DIMEN_PAGE_LEFT_OFFSET:
    case DIMEN_PAGE_TOP_OFFSET:
        assign_linked_offset(id, value, global);
        break;
    case INT_CATCODE_TABLE:
        if (!catcode_table_exists(value))
            report_error("Make the table first, with \\initcatcodetable or \\savecatcodetable.",
                         "Invalid \\catcode table");
        else if (value != integer_parameter(id))
            assign_word(id, value, global);
        return;
    case INT_OUTPUT_BOX:
        if (value < 0 || value > MAX_REGISTER)
            report_error("A box register's number lies between 0 and 65535.", "Invalid \\outputbox");
        else
            assign_word(id, value, global);
        return;
    case INT_END_LINE_CHAR:
    case INT_NEW_LINE_CHAR:
        assign_line_end_character(id, value, global);
        return;
    case INT_LANGUAGE:
        assign_language(value, global);
        return;
    case INT_LOCAL_INTER_LINE_PENALTY:
    case INT_LOCAL_BROKEN_PENALTY:
        assign_word(id, value, global);
        note_local_penalty_change();
        return;
    default:
        assign_word(id, value, global);
    }
}

static slot_id scan_register(command self)
{
    static const slot_id first[] = {SLOT_COUNTS, SLOT_ATTRIBUTES, SLOT_DIMENS, SLOT_SKIPS, SLOT_MU_SKIPS};
    if (self.code == CMD_TOKS_REGISTER)
        return SLOT_TOKS + (slot_id)scan_register_number();
    return first[self.modifier] + (slot_id)scan_register_number();
}

static bool names_tokens(command read)
{
    return read.code == CMD_TOKS_REGISTER || read.code == CMD_ASSIGN_TOKS;
}

/* The slot that a CMD_ASSIGN_ command stands for, or that a register command and its number name. */
static slot_id scan_slot(command read)
{
    return read.code == CMD_REGISTER || read.code == CMD_TOKS_REGISTER ? scan_register(read)
                                                                       : (slot_id)read.modifier;
}

static token_list in_braces(token_list list)
{
    token_buffer braced = {0};
    token_buffer_add(&braced, LEFT_BRACE_TOKEN);
    token_buffer_add_all(&braced, tokens_of(list), token_list_length(list));
    token_buffer_add(&braced, RIGHT_BRACE_TOKEN);
    drop_token_list(list);
    return token_buffer_finish(&braced);
}

static void scan_into_tokens_slot(command self, slot_id id, bool global)
{
    command first = next_after_optional_equals();
    if (first.code == CMD_SPACER || first.code == CMD_RELAX)
        first = next_non_blank_non_relax();
    if (names_tokens(first)) {
        assign_tokens(id, keep_token_list(tokens_parameter(scan_slot(first))), global);
        return;
    }
    if (first.code != CMD_LEFT_BRACE)
        back_input(first.token);
    const cs_id owner = command_cs(self);
    const token_list list =
        first.code == CMD_LEFT_BRACE ? scan_tokens_after_brace(owner, false) : scan_tokens(owner);
    assign_tokens(id, id == TOKS_OUTPUT && list ? in_braces(list) : list, global);
}

void scan_into_slot(command self, slot_id id, bool global)
{
    const slot_kind kind = kind_of_slot(id);
    if (kind == HOLDS_TOKENS)
        scan_into_tokens_slot(self, id, global);
    else if (kind == HOLDS_INTEGER)
        assign_integer_parameter(id, scan_integer_from(next_after_optional_equals()), global);
    else if (kind == HOLDS_DIMENSION)
        assign_integer_parameter(id, scan_dimension_from(next_after_optional_equals()), global);
    else
        assign_glue(id, scan_glue_from(next_after_optional_equals(), kind == HOLDS_MU_GLUE), global);
}

static void assign_register(command self, bool global)
{
    scan_into_slot(self, scan_register(self), global);
}

static quantity fetch_register(command self)
{
    return slot_quantity(scan_register(self));
}

/* Scans what \advance and its kin act on, and "by". Returns SLOT_COUNT after an error. */
static slot_id scan_operand(command self, command *following)
{
    const command target = next_expanded();
    if (target.code != CMD_REGISTER && (target.code < CMD_ASSIGN_INT || target.code > CMD_ASSIGN_MU_GLUE)) {
        begin_cannot_use_error(target);
        print_text(" after ");
        print_command(self.code, self.modifier);
        finish_error("Arithmetic needs a register or a parameter that holds a number, a length or glue.");
        return SLOT_COUNT;
    }
    const slot_id id = scan_slot(target);
    *following = next_non_blank();
    if (is_cs_token(following->token) || (following->modifier | 0x20) != 'b') {
        *following = as_if_read_again(*following);
        return id;
    }
    const command second = next_expanded();
    if (is_cs_token(second.token) || (second.modifier | 0x20) != 'y')
        back_input(second.token);
    else
        *following = next_expanded();
    return id;
}

/* The higher order wins; equal orders add up. */
static void add_elastic(scaled *sum, uint16_t *order, scaled old, uint16_t old_order)
{
    if (*sum == 0)
        *order = ORDER_NORMAL;
    if (*order == old_order) {
        *sum = wrapping_add(*sum, old);
    } else if (*order < old_order && old != 0) {
        *sum = old;
        *order = old_order;
    }
}

static void advance(command self, bool global)
{
    command first;
    const slot_id id = scan_operand(self, &first);
    if (id == SLOT_COUNT)
        return;
    const slot_kind kind = kind_of_slot(id);
    if (kind <= HOLDS_DIMENSION) {
        const int32_t step = kind == HOLDS_INTEGER ? scan_integer_from(first) : scan_dimension_from(first);
        assign_integer_parameter(id, wrapping_add(integer_parameter(id), step), global);
        return;
    }
    glue_spec sum = scan_glue_from(first, kind == HOLDS_MU_GLUE);
    const glue_spec old = glue_parameter(id);
    sum.width = wrapping_add(sum.width, old.width);
    add_elastic(&sum.stretch, &sum.stretch_order, old.stretch, old.stretch_order);
    add_elastic(&sum.shrink, &sum.shrink_order, old.shrink, old.shrink_order);
    assign_glue(id, sum, global);
}

/* Returns false if the result is beyond `limit` or undefined. */
static bool scale(int32_t *value, bool dividing, int32_t factor, int32_t limit)
{
    if (dividing && factor == 0)
        return false;
    const int64_t result = dividing ? (int64_t)*value / factor : (int64_t)*value * factor;
    *value = (int32_t)result;
    return dividing || llabs(result) <= limit;
}

static void multiply_or_divide(command self, bool global)
{
    command first;
    const slot_id id = scan_operand(self, &first);
    if (id == SLOT_COUNT)
        return;
    const bool dividing = self.code == CMD_DIVIDE;
    const int32_t factor = scan_integer_from(first);
    quantity value = slot_quantity(id);
    if (value.kind <= QUANTITY_DIMENSION) {
        if (scale(&value.number, dividing, factor,
                  value.kind == QUANTITY_INTEGER ? MAX_INTEGER : MAX_DIMENSION)) {
            assign_integer_parameter(id, value.number, global);
            return;
        }
    } else if (scale(&value.glue.width, dividing, factor, MAX_DIMENSION) &&
               scale(&value.glue.stretch, dividing, factor, MAX_DIMENSION) &&
               scale(&value.glue.shrink, dividing, factor, MAX_DIMENSION)) {
        assign_glue(id, value.glue, global);
        return;
    }
    report_error("The result is too large, or the divisor is 0. The register stays as it is.",
                 "Arithmetic overflow");
}

/* A token register given by its name or by its number. */
static slot_id scan_tokens_slot(command first)
{
    if (names_tokens(first))
        return scan_slot(first);
    back_input(first.token);
    return SLOT_TOKS + (slot_id)scan_register_number();
}

static void combine_tokens(command self, bool global)
{
    const slot_id target = scan_tokens_slot(next_expanded());
    const command first = next_non_blank();
    const token_list added = first.code == CMD_LEFT_BRACE
                                 ? scan_tokens_after_brace(command_cs(self), self.modifier & COMBINE_EXPANDED)
                                 : keep_token_list(tokens_parameter(scan_tokens_slot(first)));
    if (added == EMPTY_TOKEN_LIST)
        return;
    const token_list front = self.modifier & COMBINE_IN_FRONT ? added : tokens_parameter(target);
    const token_list back = self.modifier & COMBINE_IN_FRONT ? tokens_parameter(target) : added;
    token_buffer joined = {0};
    token_buffer_grow(&joined, (size_t)token_list_length(front) + token_list_length(back));
    token_buffer_add_all(&joined, tokens_of(front), token_list_length(front));
    token_buffer_add_all(&joined, tokens_of(back), token_list_length(back));
    drop_token_list(added);
    assign_tokens(target, token_buffer_finish(&joined), global || (self.modifier & COMBINE_GLOBAL));
}

/* clang-format off */
#define INTEGER(slot, name, set) {name, set, CMD_ASSIGN_INT, slot, NULL, NULL, NULL},
#define DIMENSION(slot, name, set) {name, set, CMD_ASSIGN_DIMEN, slot, NULL, NULL, NULL},
#define GLUE(slot, name, set) {name, set, CMD_ASSIGN_GLUE, slot, NULL, NULL, NULL},
#define MU_GLUE(slot, name, set) {name, set, CMD_ASSIGN_MU_GLUE, slot, NULL, NULL, NULL},
#define TOKENS(slot, name, set) {name, set, CMD_ASSIGN_TOKS, slot, NULL, NULL, NULL},
#define REGISTER(name, set, code, kind) {name, set, code, kind, .assign = assign_register, .fetch = fetch_register}
#define COMBINE(name, how) {name, SET_LUATEX, CMD_COMBINETOKS, how, .assign = combine_tokens}

static const primitive primitives[] = {
    FOR_EACH_INTEGER_PARAMETER(INTEGER)
    FOR_EACH_DIMENSION_PARAMETER(DIMENSION)
    FOR_EACH_GLUE_PARAMETER(GLUE)
    FOR_EACH_MU_GLUE_PARAMETER(MU_GLUE)
    FOR_EACH_TOKENS_PARAMETER(TOKENS)
    REGISTER("count", SET_TEX, CMD_REGISTER, REGISTER_COUNTS),
    REGISTER("attribute", SET_LUATEX, CMD_REGISTER, REGISTER_ATTRIBUTES),
    REGISTER("dimen", SET_TEX, CMD_REGISTER, REGISTER_DIMENS),
    REGISTER("skip", SET_TEX, CMD_REGISTER, REGISTER_SKIPS),
    REGISTER("muskip", SET_TEX, CMD_REGISTER, REGISTER_MU_SKIPS),
    REGISTER("toks", SET_TEX, CMD_TOKS_REGISTER, 0),
    {"advance", SET_TEX, CMD_ADVANCE, 0, .assign = advance},
    {"multiply", SET_TEX, CMD_MULTIPLY, 0, .assign = multiply_or_divide},
    {"divide", SET_TEX, CMD_DIVIDE, 0, .assign = multiply_or_divide},
    COMBINE("toksapp", 0),
    COMBINE("etoksapp", COMBINE_EXPANDED),
    COMBINE("tokspre", COMBINE_IN_FRONT),
    COMBINE("etokspre", COMBINE_IN_FRONT | COMBINE_EXPANDED),
    COMBINE("gtoksapp", COMBINE_GLOBAL),
    COMBINE("xtoksapp", COMBINE_GLOBAL | COMBINE_EXPANDED),
    COMBINE("gtokspre", COMBINE_GLOBAL | COMBINE_IN_FRONT),
    COMBINE("xtokspre", COMBINE_GLOBAL | COMBINE_IN_FRONT | COMBINE_EXPANDED),
};
/* clang-format on */

void set_up_registers(void)
{
    REGISTER_PRIMITIVES(primitives);
}
