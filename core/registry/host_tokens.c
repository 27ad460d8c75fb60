/* The core's side of <quoin/tokens.h>. */
#include <quoin/tokens.h>
#include <string.h>

#include "core/build/control.h"
#include "core/expand/extended_macro.h"
#include "core/expand/scan.h"
#include "core/expand/scan_number.h"
#include "core/math/parameters.h"
#include "core/registry/host.h"
#include "core/registry/host_scanner.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/assign.h"
#include "core/state/groups.h"

static bool is_token_register(command read)
{
    return read.code == CMD_ASSIGN_TOKS || read.code == CMD_TOKS_REGISTER;
}

static uint32_t flags_of(command read)
{
    const cs_id cs = command_cs(read);
    uint32_t flags = (cs ? QUOIN_IS_CONTROL_SEQUENCE : 0) | (is_expandable(read) ? QUOIN_IS_EXPANDABLE : 0);
    if (is_macro_code(read.code))
        return flags | QUOIN_IS_MACRO | (meanings[cs].is_protected ? QUOIN_IS_PROTECTED : 0) |
               (meanings[cs].is_frozen ? QUOIN_IS_FROZEN : 0);
    if (read.code <= CMD_OTHER_CHAR && read.code != CMD_ENDV && read.modifier <= MAX_CHARACTER)
        return flags | QUOIN_IS_CHARACTER | (read.code == CODE_IGNORED ? QUOIN_IS_IGNORED : 0);
    const primitive *found = primitive_of(read);
    flags |= found && found->modifier == read.modifier ? QUOIN_IS_PRIMITIVE : 0;
    return flags | (read.code == CMD_UNDEFINED_CS ? QUOIN_IS_UNDEFINED : 0) |
           (is_token_register(read) ? QUOIN_IS_TOKEN_REGISTER : 0);
}

static quoin_meaning describe(command read)
{
    return (quoin_meaning){read.token, (int32_t)read.code, read.modifier, flags_of(read)};
}

/* NO_CS for a character, and for a number that is no token. */
static cs_id cs_of(quoin_token given)
{
    return is_cs_token(given) && token_cs(given) < cs_count() ? token_cs(given) : NO_CS;
}

cs_id definable_cs(quoin_token given)
{
    const cs_id cs = cs_of(given);
    return cs && !cs_is_hidden(cs) ? cs : FROZEN_INACCESSIBLE;
}

static quoin_token_list copy_out(const token *tokens, size_t count)
{
    const quoin_token_list copy = {allocate_zeroed(count + 1, sizeof(token)), count};
    copy_tokens(copy.tokens, tokens, count);
    return copy;
}

/* Reading and inserting */

static quoin_meaning read_next(void)
{
    return describe(next_command());
}

static quoin_meaning read_next_allowing_outer(void)
{
    return describe(next_command_allowing_outer());
}

static quoin_meaning read_next_expanded(void)
{
    return describe(next_expanded());
}

static void expand_next(void)
{
    const command read = next_command();
    if (is_expandable(read))
        expand(read);
    else
        back_input(read.token);
}

static void put_back(const quoin_token *tokens, size_t count)
{
    if (count > 0)
        back_input_tokens(tokens, count);
}

static void insert(const quoin_token *tokens, size_t count)
{
    if (count == 0)
        return;
    pop_finished_token_lists();
    push_tokens(tokens, count, LEVEL_INSERTED);
}

static quoin_token_list scan_list(bool expanded)
{
    const cs_id owner = scanning_primitive();
    const token_list list = expanded ? scan_expanded_tokens(owner) : scan_tokens(owner);
    const quoin_token_list copy = copy_out(tokens_of(list), token_list_length(list));
    drop_token_list(list);
    return copy;
}

static token_list scan_register_contents(void)
{
    const command read = next_non_blank();
    if (is_token_register(read))
        return scan_internal(read, QUANTITY_TOKENS).tokens;
    back_input(read.token);
    return tokens_parameter(SLOT_TOKS + scan_register_number());
}

static quoin_token_list scan_register(void)
{
    const token_list list = scan_register_contents();
    return copy_out(tokens_of(list), token_list_length(list));
}

static quoin_token scan_defined(void)
{
    return cs_token(scan_defined_cs());
}

static bool try_integer(int32_t *value)
{
    return scan_on_trial(scan_integer, value);
}

static bool try_dimension(int32_t *value)
{
    return scan_on_trial(scan_dimension, value);
}

static bool scan_math_parameter(int32_t *value)
{
    const command read = next_non_blank();
    *value = 0;
    if (read.code != CMD_SET_MATH_PARAM || !primitive_of(read)) {
        back_input(read.token);
        report_error("The name of a parameter such as \\Umathquad is required here.",
                     "Missing math parameter");
        return false;
    }
    const quantity found = scan_internal(read, QUANTITY_MU_GLUE);
    if (found.kind >= QUANTITY_GLUE) {
        const glue_spec glue = found.glue;
        *value = glue.width ? glue.width : glue.stretch ? glue.stretch : glue.shrink;
        return true;
    }
    *value = found.number;
    return found.number != UNSET_MATH_PARAMETER;
}

/* Making tokens */

static quoin_meaning meaning_of(quoin_token given)
{
    return describe(command_of_token(is_cs_token(given) ? cs_token(cs_of(given)) : given));
}

static quoin_token character_token(int32_t kind, int32_t character)
{
    if (character < 0 || character > MAX_CHARACTER || kind <= CAT_ESCAPE || kind > CAT_ACTIVE ||
        kind == CAT_END_OF_LINE)
        return 0;
    if (kind == CAT_ACTIVE)
        return cs_token(active_character_cs(character));
    return CHARACTER_TOKEN(kind == CAT_IGNORED ? CODE_IGNORED : kind, character);
}

static quoin_token named_token(const char *name, size_t length)
{
    return cs_token(intern_cs(name, length));
}

static quoin_token primitive_token(const char *name)
{
    const primitive *found = find_primitive_named(name, strlen(name));
    return found ? cs_token(primitive_stand_in(found)) : 0;
}

/* Macros */

static quoin_token_list macro_body(quoin_token macro, bool *has_parameters)
{
    const meaning found = meanings[cs_of(macro)];
    const token_list list = is_macro_code(found.code) ? (token_list)found.modifier : EMPTY_TOKEN_LIST;
    const token *at = tokens_of(list), *end = at + token_list_length(list);
    *has_parameters = at < end && *at != END_MATCH_TOKEN;
    while (at < end && *at++ != END_MATCH_TOKEN)
        continue;
    quoin_token_list body = {allocate_zeroed((size_t)(end - at) + 1, sizeof(token)), 0};
    for (; at < end; at++)
        if (token_code(*at) != CODE_ARGUMENT)
            body.tokens[body.count++] = *at;
    return body;
}

static void define_as(cs_id defined, const token *body, size_t count, bool global)
{
    token_buffer definition = {0};
    token_buffer_add(&definition, END_MATCH_TOKEN);
    token_buffer_add_all(&definition, body, count);
    define_cs(defined, CMD_CALL, (int32_t)token_buffer_finish(&definition), global);
}

static void define_plain_macro(quoin_token defined, const quoin_token *body, size_t count, bool global)
{
    define_as(definable_cs(defined), body, count, global);
}

static void mark_macro(quoin_token macro, uint32_t flag, bool is_set, bool global)
{
    const cs_id cs = definable_cs(macro);
    meaning marked = meanings[cs];
    if (!is_macro_code(marked.code))
        return;
    if (flag == QUOIN_IS_FROZEN) {
        set_macro_frozen(cs, is_set, global);
    } else if (flag == QUOIN_IS_PROTECTED) {
        marked.is_protected = is_set;
        keep_token_list((token_list)marked.modifier);
        assign_meaning(cs, marked, global);
    }
}

/* Tokens for later */

static void after_group(const quoin_token *tokens, size_t count)
{
    for (size_t at = 0; at < count; at++)
        save_for_after_group(tokens[at]);
}

/* \afterassignment holds one token, so the list becomes a macro that no name reaches. */
static void after_assignment(const quoin_token *tokens, size_t count)
{
    static const char name[] = "afterassigned";
    static cs_id holder;
    if (!holder)
        holder = new_hidden_cs(name, sizeof name - 1);
    define_as(holder, tokens, count, true);
    set_after_assignment(cs_token(holder));
}

const quoin_tokens_api host_tokens_api = {
    .size = sizeof host_tokens_api,
    .next = read_next,
    .next_allowing_outer = read_next_allowing_outer,
    .next_expanded = read_next_expanded,
    .expand = expand_next,
    .put_back = put_back,
    .insert = insert,
    .scan_list = scan_list,
    .scan_register = scan_register,
    .scan_defined = scan_defined,
    .try_integer = try_integer,
    .try_dimension = try_dimension,
    .scan_math_parameter = scan_math_parameter,
    .meaning_of = meaning_of,
    .character = character_token,
    .named = named_token,
    .primitive = primitive_token,
    .macro_body = macro_body,
    .define_macro = define_plain_macro,
    .mark_macro = mark_macro,
    .last_argument_count = last_argument_count,
    .after_group = after_group,
    .after_assignment = after_assignment,
    .at_end_of_group = save_for_end_of_group,
    .run_local_control = run_control_within_scan,
};
