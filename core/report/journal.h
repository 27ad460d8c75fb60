/* The journal: what a job tells `quoin build` and `quoin watch` as it goes, over the descriptor that
 * --with-journal names. A record is a line of fields with tabs between them; doc/build.md lists the kinds. */
#ifndef QUOIN_REPORT_JOURNAL_H
#define QUOIN_REPORT_JOURNAL_H

#include <stdio.h>

#include "core/state/types.h"

/* NULL unless a journal is kept. */
extern FILE *journal;

/* False if the descriptor is not open for writing. */
bool open_journal(int descriptor);

/* A record is begin_record, its fields, and end_record; only while a journal is kept. */
void begin_record(const char *kind);
void add_bytes_field(const char *bytes, size_t length);
void add_text_field(const char *text);
void add_number_field(int64_t number);
/* An urgent record, and those before it, are sent at once. */
void end_record(bool is_urgent);

/* Each of these records something for the author, with the place in every open file. They do nothing unless
 * a journal is kept. `help` may be NULL. */
void journal_error(const char *message, const char *help);
void journal_warning(const char *message);
/* What the document prints, which may be a package's warning. */
void journal_text(const char *text, size_t length);
/* `first_line` is where the box's material began, or 0. */
void journal_box_fault(const char *message, int32_t first_line);
/* Names the control sequence that the next error is about. */
void journal_subject(cs_id subject);
/* A command line that the document gave, whether or not it may run. */
void journal_command(const char *line);
void journal_page(int32_t pages_shipped);

#endif
