/* A source of text lines on the input stack, and the state of its tokenizer. Private to core/input and to
 * the display of error contexts. */
#ifndef QUOIN_INPUT_TEXT_SOURCE_H
#define QUOIN_INPUT_TEXT_SOURCE_H

#include "core/input/input.h"
#include "core/input/nesting_warnings.h"
#include "core/input/text_file.h"
#include "core/report/text_buffer.h"

typedef enum {
    SOURCE_TERMINAL,  /* the first line, and the lines typed after it */
    SOURCE_INSERTION, /* one line typed in answer to an error */
    SOURCE_STREAM,    /* one line of a \read */
    SOURCE_SCAN_TOKENS,
    SOURCE_SCAN_TEXT_TOKENS,
    SOURCE_PRINTED,
    SOURCE_FILE,
} source_kind;

typedef enum {
    STATE_MID_LINE,
    STATE_SKIP_BLANKS,
    STATE_NEW_LINE
} tokenizer_state;

typedef struct printed_queue printed_queue;

/* What the reader gives at the end of a \read's line; no other token is 0. */
enum {
    END_OF_STREAM_LINE = 0
};

struct text_source {
    source_kind kind;
    tokenizer_state state;
    text_buffer line; /* with \endlinechar, if it has one */
    size_t position;
    int32_t catcodes; /* a table's number, or one of the CATCODES_ values */

    text_source *outer;
    int32_t outer_line;
    nesting_mark outer_nesting;

    bool every_eof_given; /* \everyeof has been inserted */
    bool announced;       /* a "(" was printed for it */
    bool is_in_callback;  /* one that opens, reads or closes its file is running */
    bool awaits_first_line;
    int32_t number; /* of a stream, or of a file in the order of opening */
    text_file *file;
    text_buffer pending; /* all the text of a \scantokens */
    size_t pending_position;
    int32_t line_separator; /* \newlinechar when the \scantokens began */
    printed_queue *printed;
};

/* The innermost source. */
text_source *current_source(void);
text_source *push_source(source_kind kind);
/* Leaves the top level, which is a source, without a word. */
void pop_source(void);

/* Puts the file's next line in source->line, through process_input_buffer. False at the file's end. */
bool load_line(text_source *source, text_file *file);
/* Removes trailing spaces from source->line. */
void trim_line(text_source *source);
/* Starts on the text now in source->line. */
void begin_line(text_source *source, bool with_end_line_char);

/* The next token of the line; false at its end. */
bool next_token_in_line(text_source *source, token *found);
/* The next token of the source; false if the input stack has changed instead, and must be looked at again. */
bool next_token_from_text(text_source *source, token *found);

typedef enum {
    LINE_READY,
    LINE_REPLACED_BY_TOKEN,
    NO_MORE_LINES
} line_result;

line_result next_printed_line(text_source *source);
void free_printed_queue(printed_queue *queue);

#endif
