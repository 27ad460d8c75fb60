#include "core/expand/the.h"

#include "core/expand/parts.h"
#include "core/expand/scan.h"
#include "core/font/font.h"
#include "core/registry/primitives.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/arithmetic.h"

enum {
    MODIFIER_THE = 0,
    MODIFIER_UNEXPANDED = 1,
    MODIFIER_DETOKENIZE = 5
};

static token_list tokens_from_buffer(text_buffer *text)
{
    const token_list list = new_token_list_from_text(text->bytes, text->length);
    text_buffer_free(text);
    return list;
}

static token_list glue_as_tokens(quantity value)
{
    text_buffer text = {0};
    const print_target previous = print_to_text(&text);
    if (value.kind == QUANTITY_DIRECTION)
        print_text(direction_name((text_direction)value.number));
    else
        print_glue(value.glue, value.kind == QUANTITY_MU_GLUE ? "mu" : "pt");
    restore_print_target(previous);
    return tokens_from_buffer(&text);
}

static token_list quantity_as_tokens(quantity value)
{
    char text[INTEGER_TEXT_SIZE];
    size_t length = 0;
    switch (value.kind) {
    case QUANTITY_INTEGER:
        return new_token_list_from_text(text, format_integer(value.number, text));
    case QUANTITY_DIMENSION:
        length = format_scaled(value.number, text);
        text[length++] = 'p';
        text[length++] = 't';
        return new_token_list_from_text(text, length);
    case QUANTITY_FONT:
        return new_token_list(&(token){cs_token(font_identifier(value.number))}, 1);
    case QUANTITY_TOKENS:
        return keep_token_list(value.tokens);
    default:
        return glue_as_tokens(value);
    }
}

token_list scan_the(command self)
{
    if (self.modifier == MODIFIER_THE)
        return quantity_as_tokens(scan_internal(next_expanded(), QUANTITY_TOKENS));
    const token_list list = scan_tokens(command_cs(self));
    if (self.modifier == MODIFIER_UNEXPANDED)
        return list;
    text_buffer text = {0};
    token_list_to_text(list, &text);
    drop_token_list(list);
    return tokens_from_buffer(&text);
}

static void expand_the(command self)
{
    push_token_list(scan_the(self), LEVEL_INSERTED);
}

void set_up_the(void)
{
    static const primitive primitives[] = {
        {"the", SET_TEX, CMD_THE, MODIFIER_THE, .run = expand_the},
        {"unexpanded", SET_ETEX, CMD_THE, MODIFIER_UNEXPANDED, .run = expand_the},
        {"detokenize", SET_ETEX, CMD_THE, MODIFIER_DETOKENIZE, .run = expand_the},
    };
    REGISTER_PRIMITIVES(primitives);
}
