/* How tokens, commands and meanings are shown. */
#ifndef QUOIN_REPORT_PRINT_TOKENS_H
#define QUOIN_REPORT_PRINT_TOKENS_H

#include "core/input/token_list.h"
#include "core/report/text_buffer.h"

enum {
    NO_PRINT_LIMIT = 10000000
};

/* As in a token list: a control word has a space after it. */
void print_cs(cs_id cs);
/* With no space after it. */
void print_cs_name(cs_id cs);

/* Appends what print_cs_name prints. */
void cs_name_to_text(cs_id cs, text_buffer *out);

/* Stops with \ETC. once about `limit` bytes are out. */
void print_tokens(const token *tokens, size_t count, size_t limit);
void print_token_list(token_list list, size_t limit);

/* Prints tokens to two buffers, those before `split` and the rest, for an error's context. */
void split_tokens_to_text(const token *tokens, size_t count, size_t split, text_buffer *before,
                          text_buffer *after);

/* Appends the text of tokens, as \detokenize and \write give it. */
void tokens_to_text(const token *tokens, size_t count, text_buffer *out);
void token_list_to_text(token_list list, text_buffer *out);
/* The same for Lua code and strings handed to Lua: # is not doubled, and \par is left out if `drop_par`. */
void tokens_to_lua_text(const token *tokens, size_t count, bool drop_par, text_buffer *out);

/* "the letter a", "\hbox", "\count12", "macro" */
void print_command(uint32_t code, int32_t modifier);
/* The same, with \protected where a macro has it. */
void print_command_with_prefixes(command read);
/* What \meaning gives. */
void print_meaning(command read);

#endif
