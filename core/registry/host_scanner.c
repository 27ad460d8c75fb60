#include "core/registry/host_scanner.h"

#include <quoin/scanner.h>
#include <string.h>

#include "core/build/nest.h"
#include "core/cli/options.h"
#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/registry/host.h"
#include "core/registry/primitives.h"
#include "core/report/print_tokens.h"
#include "core/state/arithmetic.h"
#include "core/state/assign.h"

/* One of a chain in the image heap. */
typedef struct {
    image_ref next, name, bytes;
    size_t length;
} kept_record;

static image_ref first_kept;
static cs_id scanning_owner;

cs_id scanning_primitive(void)
{
    return scanning_owner;
}

cs_id set_scanning_primitive(cs_id owner)
{
    const cs_id outer = scanning_owner;
    scanning_owner = owner;
    return outer;
}

quoin_extent scan_rule_extent(void)
{
    quoin_extent extent = {QUOIN_RUNNING, QUOIN_RUNNING, QUOIN_RUNNING};
    for (;;) {
        if (scan_keyword("width"))
            extent.width = scan_dimension();
        else if (scan_keyword("height"))
            extent.height = scan_dimension();
        else if (scan_keyword("depth"))
            extent.depth = scan_dimension();
        else
            return extent;
    }
}

static char *hand_over(text_buffer *text, size_t *length)
{
    if (length)
        *length = text->length;
    text_buffer_reserve(text, 1);
    return text_buffer_string(text);
}

static char *scan_text(size_t *length)
{
    text_buffer text = {0};
    scan_expanded_text(scanning_owner, &text);
    return hand_over(&text, length);
}

static void push_dimension(int32_t length)
{
    char text[SCALED_TEXT_SIZE];
    push_text_as_tokens("pt", 2);
    push_text_as_tokens(text, format_scaled(length, text));
}

static quoin_list_mode current_mode(void)
{
    return base_mode() == MODE_VERTICAL ? QUOIN_IN_VERTICAL_MODE
           : base_mode() == MODE_MATH   ? QUOIN_IN_MATH_MODE
                                        : QUOIN_IN_HORIZONTAL_MODE;
}

/* Variables */

static bool holds(quoin_variable variable, slot_kind kind)
{
    return variable >= 0 && variable < SLOT_COUNT && kind_of_slot((slot_id)variable) == kind;
}

static bool holds_number(quoin_variable variable)
{
    return holds(variable, HOLDS_INTEGER) || holds(variable, HOLDS_DIMENSION);
}

static void push_variable(quoin_variable variable)
{
    if (holds_number(variable) || holds(variable, HOLDS_TOKENS))
        back_input(slot_token((slot_id)variable));
}

static quoin_variable define_plugin_variable(const char *name, quoin_variable_kind kind, int32_t first_value)
{
    const slot_kind held = kind == QUOIN_VARIABLE_TOKENS      ? HOLDS_TOKENS
                           : kind == QUOIN_VARIABLE_DIMENSION ? HOLDS_DIMENSION
                                                              : HOLDS_INTEGER;
    bool is_new = false;
    const slot_id id = define_variable(name, held, &is_new);
    if (is_new && held != HOLDS_TOKENS)
        overwrite_word(id, first_value);
    return (quoin_variable)id;
}

static quoin_variable find_parameter(const char *name)
{
    const primitive *found = find_primitive_named(name, strlen(name));
    if (found &&
        (found->code == CMD_ASSIGN_INT || found->code == CMD_ASSIGN_DIMEN || found->code == CMD_ASSIGN_TOKS))
        return found->modifier;
    return -1;
}

static int32_t number_of(quoin_variable variable)
{
    return holds_number(variable) ? integer_parameter((slot_id)variable) : 0;
}

static char *text_of(quoin_variable variable, size_t *length)
{
    text_buffer text = {0};
    if (holds(variable, HOLDS_TOKENS))
        token_list_to_text(tokens_parameter((slot_id)variable), &text);
    return hand_over(&text, length);
}

static void set_number(quoin_variable variable, int32_t value, bool global)
{
    if (holds_number(variable))
        assign_integer_parameter((slot_id)variable, value, global);
}

static void set_text(quoin_variable variable, const char *text, size_t length, bool global)
{
    if (holds(variable, HOLDS_TOKENS))
        assign_tokens((slot_id)variable, new_token_list_from_text(text, length), global);
}

/* Bytes in a format */

void set_up_kept_bytes(void)
{
    format_keep_block("plugin bytes", &first_kept, sizeof first_kept);
}

static kept_record *find_kept(const char *name)
{
    for (image_ref at = first_kept; at;) {
        kept_record *record = image_at(at);
        if (strcmp(image_at(record->name), name) == 0)
            return record;
        at = record->next;
    }
    return NULL;
}

static void keep_bytes(const char *name, const void *bytes, size_t length)
{
    kept_record *record = find_kept(name);
    if (!record) {
        const image_ref added = image_allocate(sizeof *record);
        record = image_at(added);
        *record =
            (kept_record){first_kept, image_copy_text(name, strlen(name)), image_allocate(length + 1), 0};
        first_kept = added;
    }
    if (record->length + length > image_size(record->bytes))
        record->bytes = image_resize(record->bytes, record->length + record->length / 2 + length);
    if (length)
        memcpy((char *)image_at(record->bytes) + record->length, bytes, length);
    record->length += length;
}

static const void *kept_bytes(const char *name, size_t *length)
{
    const kept_record *record = find_kept(name);
    if (length)
        *length = record ? record->length : 0;
    return record ? image_at(record->bytes) : NULL;
}

static bool is_making_format(void)
{
    return options.ini;
}

const quoin_scanner_api host_scanner_api = {
    .size = sizeof host_scanner_api,
    .keyword = scan_keyword,
    .optional_equals = scan_optional_equals,
    .optional_space = scan_optional_space,
    .integer = scan_integer,
    .dimension = scan_dimension,
    .font = scan_font_identifier,
    .rule_extent = scan_rule_extent,
    .text = scan_text,
    .register_number = scan_register_number,
    .push_text = push_text_as_tokens,
    .push_dimension = push_dimension,
    .push_variable = push_variable,
    .mode = current_mode,
    .define_variable = define_plugin_variable,
    .find_parameter = find_parameter,
    .number_of = number_of,
    .text_of = text_of,
    .set_number = set_number,
    .set_text = set_text,
    .keep_bytes = keep_bytes,
    .kept_bytes = kept_bytes,
    .is_making_format = is_making_format,
};
