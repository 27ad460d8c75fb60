/* Where lines of text come from: the first line, \input files, \read streams, \scantokens, and what Lua
 * prints. */
#ifndef QUOIN_INPUT_SOURCES_H
#define QUOIN_INPUT_SOURCES_H

#include "core/input/token_list.h"

/* Makes `line` the job's first line, at the bottom of the input stack. Call it once the format is loaded. */
void set_first_line(const char *line);
/* Whether the first line starts with a file name rather than with an escape character. */
bool first_line_names_a_file(void);
/* Scans a file name and starts to read that file, as \input does. */
void start_input(void);
/* Reads that file in place of the first line. No character of its name is special. */
void start_only_file(const char *name);
/* Leaves every level but the first line, printing ")" for each open file, as at \end. */
void close_all_input(void);

/* The innermost file's path, or NULL outside any file. */
const char *current_file_name(void);
/* The line in that file, even while \scantokens or Lua's output is being read. */
int32_t current_file_line(void);
bool at_end_of_line(void);
/* A number for the innermost file, counted from 1 in the order of opening; 0 outside any file. */
int32_t current_file_number(void);
/* The path of the file that has or had that number, or NULL. */
const char *path_of_file_number(int32_t number);
/* How many text levels are open above the first line. */
int32_t open_source_count(void);
/* Leaves the top level if it is a text source other than the first line, as texio.closeinput does. */
void close_top_source(void);

/* How printed text is tokenized, besides by the number of a catcode table. */
enum {
    CATCODES_CURRENT = -1,
    CATCODES_STRING = -2,      /* spaces are spaces, all else is "other" */
    CATCODES_ALL_SAME = -0xFF, /* minus a category: every character has that category */
};

/* The queue that tex.print fills. A partial line goes on where the last one ended and gets no \endlinechar.
 */
void queue_printed_text(const char *text, size_t length, int32_t catcodes, bool partial);
void queue_printed_token(token printed);
/* A token that appends the node when it is carried out. */
token token_for_node(node_ref printed);
/* Take the mark before running Lua code; afterwards, read the queue if that code has added to it. */
size_t printed_queue_mark(void);
void start_printed_input(size_t mark);
/* Reads the queue whoever filled it, as tex.runtoks does before its own tokens. */
void start_waiting_printed_input(void);
/* The node list that a CMD_NODE command stands for; NO_NODE if it was taken before. */
node_ref take_printed_node(command read);
/* The same, but the token keeps its node and may be read again. */
node_ref peek_printed_node(command read);

/* Turns text into tokens at once, with no \endlinechar, as token.set_macro and tex.scantoks do. */
void tokenize_text(token_buffer *out, const char *text, size_t length, int32_t catcodes);

#endif
