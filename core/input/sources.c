/* Text sources on the input stack: opening them, moving to their next line, and closing them. */
#include "core/input/sources.h"

#include <stdlib.h>
#include <string.h>

#include "core/cli/job.h"
#include "core/expand/conditionals.h"
#include "core/expand/scan.h"
#include "core/format/subsystem.h"
#include "core/input/files.h"
#include "core/input/read_streams.h"
#include "core/input/runaway.h"
#include "core/input/stack.h"
#include "core/input/text_source.h"
#include "core/input/utf8.h"
#include "core/registry/callbacks.h"
#include "core/registry/plugin_files.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/codes.h"
#include "core/state/parameters.h"

enum {
    USUAL_STACK_SIZE = 10000,
    MAX_STACK_SIZE = 1 << 22,
    MAX_OPEN_SOURCES = 1000
};
enum {
    MODIFIER_INPUT,
    MODIFIER_END_INPUT,
    MODIFIER_SCAN_TOKENS,
    MODIFIER_SCAN_TEXT_TOKENS
};

static struct {
    text_source first_line;
    text_source *innermost;
    text_source *unused; /* linked through `outer`; they keep their line buffers */
    int32_t open_count, files_opened;
    char **paths; /* of all those */
    bool ending;  /* \endinput waits for the end of a line */
    bool name_in_progress;
} sources;

text_source *current_source(void)
{
    return sources.innermost;
}

int32_t open_source_count(void)
{
    return sources.open_count;
}

text_source *push_source(source_kind kind)
{
    if (sources.open_count == MAX_OPEN_SOURCES)
        capacity_exceeded("text input levels", MAX_OPEN_SOURCES);
    input_level *level = push_level(LEVEL_TEXT, input.top->end, 0, EMPTY_TOKEN_LIST);
    text_source *source = sources.unused ? sources.unused : allocate_zeroed(1, sizeof *source);
    sources.unused = source->outer;
    *source = (text_source){
        .kind = kind,
        .line = {source->line.bytes, 0, source->line.capacity},
        .catcodes = CATCODES_CURRENT,
        .outer = sources.innermost,
        .outer_line = input.line,
        .outer_nesting = source_nesting,
    };
    source_nesting = (nesting_mark){groups.level, conditionals.depth};
    sources.open_count++;
    return level->text = sources.innermost = source;
}

void pop_source(void)
{
    text_source *source = input.top--->text;
    sources.innermost = source->outer;
    sources.open_count--;
    input.line = source->outer_line;
    source_nesting = source->outer_nesting;
    if (source->printed)
        free_printed_queue(source->printed);
    if (source->pending.bytes)
        text_buffer_free(&source->pending);
    text_file *file = source->file;
    source->outer = sources.unused;
    sources.unused = source;
    if (file)
        close_text_file(file);
}

static const text_source *innermost_file(void)
{
    const text_source *source = sources.innermost;
    while (source && !source->file)
        source = source->outer;
    return source;
}

const char *current_file_name(void)
{
    const text_source *source = innermost_file();
    return source ? text_file_path(source->file) : NULL;
}

int32_t current_file_number(void)
{
    const text_source *source = innermost_file();
    return source ? source->number : 0;
}

static int32_t number_file(const char *path)
{
    const size_t count = (size_t)sources.files_opened;
    if ((count & (count - 1)) == 0)
        sources.paths = reallocate(sources.paths, (count ? 2 * count : 1) * sizeof *sources.paths);
    sources.paths[count] = duplicate_text(path);
    return ++sources.files_opened;
}

const char *path_of_file_number(int32_t number)
{
    return number > 0 && number <= sources.files_opened ? sources.paths[number - 1] : NULL;
}

int32_t current_file_line(void)
{
    int32_t line = input.line;
    for (const text_source *source = sources.innermost; source && !source->file; source = source->outer)
        line = source->outer_line;
    return line;
}

void trim_line(text_source *source)
{
    while (source->line.length > 0 && source->line.bytes[source->line.length - 1] == ' ')
        source->line.length--;
}

void begin_line(text_source *source, bool with_end_line_char)
{
    const int32_t ending = integer_parameter(INT_END_LINE_CHAR);
    if (with_end_line_char && ending >= 0 && ending < 0x80)
        text_buffer_add_byte(&source->line, (char)ending);
    source->position = 0;
    source->state = STATE_NEW_LINE;
}

static bool fetch_line(text_source *source, text_file *file)
{
    const char *text = NULL;
    size_t length = 0;
    if (!read_text_line(file, &text, &length))
        return false;
    source->position = source->line.length = 0;
    text_buffer_add(&source->line, text, length);
    if (callbacks.process_input_buffer) {
        const callback_text changed =
            callbacks.process_input_buffer(text_buffer_string(&source->line), length);
        if (changed.bytes) {
            source->line.length = 0;
            text_buffer_add(&source->line, changed.bytes, changed.length);
            free(changed.bytes);
            trim_line(source);
        }
    }
    return true;
}

bool load_line(text_source *source, text_file *file)
{
    source->is_in_callback = true;
    const bool has_line = fetch_line(source, file);
    source->is_in_callback = false;
    return has_line;
}

/* With \pausing, the user may replace each line before it is read. */
static void offer_line_for_change(text_source *source)
{
    print_newline();
    print_characters(source->line.bytes, source->line.length);
    text_buffer typed = {0};
    prompt_for_line("=>", &typed);
    if (typed.length > 0) {
        source->line.length = 0;
        text_buffer_add(&source->line, typed.bytes, typed.length);
    }
    text_buffer_free(&typed);
}

static void begin_file_line(text_source *source)
{
    if (UNLIKELY(integer_parameter(INT_PAUSING) > 0) && errors.interaction > NONSTOP_MODE)
        offer_line_for_change(source);
    begin_line(source, true);
}

static line_result next_scanned_line(text_source *source)
{
    const text_buffer *text = &source->pending;
    if (source->pending_position >= text->length)
        return NO_MORE_LINES;
    const char *start = text->bytes + source->pending_position;
    const size_t rest = text->length - source->pending_position;
    const char *end = source->line_separator >= 0 ? memchr(start, source->line_separator, rest) : NULL;
    const size_t length = end ? (size_t)(end - start) : rest;
    source->pending_position += length + 1;
    source->line.length = 0;
    text_buffer_add(&source->line, start, length);
    trim_line(source);
    begin_line(source, source->kind == SOURCE_SCAN_TOKENS || source->pending_position < text->length);
    return LINE_READY;
}

/* Even an empty file has one. */
static void load_first_line(text_source *source)
{
    source->awaits_first_line = false;
    load_line(source, source->file);
    begin_file_line(source);
}

static line_result next_line(text_source *source)
{
    if (source->kind == SOURCE_PRINTED)
        return next_printed_line(source);
    if (source->kind != SOURCE_FILE)
        return next_scanned_line(source);
    if (!load_line(source, source->file))
        return NO_MORE_LINES;
    begin_file_line(source);
    return LINE_READY;
}

/* What the file's last callbacks have put in the input goes with it. */
static void stop_file(text_source *source)
{
    source->is_in_callback = true;
    show_file_stop(QUOIN_SHOW_DATA);
    while (input.top->kind != LEVEL_TEXT || input.top->text != source) {
        if (input.top->kind == LEVEL_TEXT)
            pop_source();
        else
            pop_level();
    }
}

static void close_source(text_source *source)
{
    if (source->file) {
        stop_file(source);
    } else if (source->announced) {
        print_character(')');
    }
    pop_source();
}

static void finish_source(text_source *source)
{
    const bool is_like_a_file = source->kind == SOURCE_FILE || source->kind == SOURCE_SCAN_TOKENS;
    const token_list every_eof = tokens_parameter(TOKS_EVERY_EOF);
    if (!sources.ending && is_like_a_file && !source->every_eof_given && every_eof != EMPTY_TOKEN_LIST) {
        source->every_eof_given = true;
        source->position = source->line.length = 0;
        push_tokens_if_any(every_eof, LEVEL_EVERY_EOF);
        return;
    }
    sources.ending = false;
    warn_of_incomplete_nesting();
    close_source(source);
    if (is_like_a_file)
        check_scanning_at_file_end();
}

static void read_terminal_line(text_source *source)
{
    ensure_log_is_open();
    if (errors.interaction <= NONSTOP_MODE)
        fatal_error("*** (job aborted, no legal \\end found)");
    if (source->line.length <= 1)
        print_on_new_line("(Please type a command or say `\\end')");
    print_newline();
    source->position = source->line.length = 0;
    prompt_for_line("*", &source->line);
    begin_line(source, true);
}

bool next_token_from_text(text_source *source, token *found)
{
    while (!next_token_in_line(source, found)) {
        if (input.top->kind != LEVEL_TEXT || input.top->text != source)
            return false;
        if (UNLIKELY(source->is_in_callback))
            fatal_report("callback",
                         "a callback that opens, reads or closes a file reads tokens from that very file");
        if (source->kind == SOURCE_STREAM) {
            *found = END_OF_STREAM_LINE;
            return true;
        }
        if (source->kind == SOURCE_TERMINAL) {
            read_terminal_line(source);
            continue;
        }
        if (source->kind == SOURCE_INSERTION) {
            pop_source();
            return false;
        }
        if (UNLIKELY(source->awaits_first_line)) {
            load_first_line(source);
            continue;
        }
        input.line++;
        const line_result result = sources.ending ? NO_MORE_LINES : next_line(source);
        if (result == NO_MORE_LINES)
            finish_source(source);
        if (result != LINE_READY)
            return false;
    }
    return true;
}

void set_first_line(const char *line)
{
    sources.first_line.line.length = 0;
    text_buffer_add_string(&sources.first_line.line, line);
    trim_line(&sources.first_line);
    begin_line(&sources.first_line, true);
}

bool first_line_names_a_file(void)
{
    const text_buffer *line = &sources.first_line.line;
    size_t at = 0;
    while (at < line->length && line->bytes[at] == ' ')
        at++;
    return at < line->length && line->bytes[at] != integer_parameter(INT_END_LINE_CHAR) &&
           category_in(current_catcode_table(), utf8_decode(line->bytes + at, line->length - at).character) !=
               CAT_ESCAPE;
}

bool set_file_name_in_progress(bool in_progress)
{
    const bool was_in_progress = sources.name_in_progress;
    sources.name_in_progress = in_progress;
    return was_in_progress;
}

static text_source *enter_file(text_file *file)
{
    text_source *source = push_source(SOURCE_FILE);
    source->file = file;
    source->number = number_file(text_file_path(file));
    source->is_in_callback = true;
    show_file_start(QUOIN_SHOW_DATA, text_file_path(file));
    source->is_in_callback = false;
    input.line = 1;
    return source;
}

/* They lie below the file on the stack, so they are read when it ends. */
static void begin_extensions(const text_file *file)
{
    size_t cursor = 0;
    for (char *path; (path = find_extension(text_file_path(file), &cursor)); free(path)) {
        text_file *extension = open_text_file(path, 0);
        if (extension)
            load_first_line(enter_file(extension));
    }
}

/* Takes over `name`. */
static text_source *start_file(char *name)
{
    text_file *file = NULL;
    while (!(file = open_text_file(name, 0))) {
        char *other = prompt_for_file_name(name, "input file name", "");
        free(name);
        name = other;
    }
    name_job_after_file(text_file_path(file));
    free(name);
    begin_extensions(file);
    return enter_file(file);
}

void start_input(void)
{
    load_first_line(start_file(scan_file_name()));
}

void start_only_file(const char *name)
{
    sources.first_line.position = sources.first_line.line.length = 0;
    /* So that the checkpoint before the first line comes after \everyjob, which is most of the start-up. */
    start_file(duplicate_text(name))->awaits_first_line = true;
}

static void expand_input(command self)
{
    if (sources.name_in_progress)
        insert_relax_before(self.token);
    else
        start_input();
}

static void end_input(command self)
{
    (void)self;
    sources.ending = true;
}

static void scan_tokens_again(command self)
{
    text_buffer text = {0};
    const token_list list = scan_tokens(command_cs(self));
    token_list_to_text(list, &text);
    drop_token_list(list);
    text_source *source =
        push_source(self.modifier == MODIFIER_SCAN_TOKENS ? SOURCE_SCAN_TOKENS : SOURCE_SCAN_TEXT_TOKENS);
    source->pending = text;
    source->line_separator = integer_parameter(INT_NEW_LINE_CHAR);
    input.line = 0;
    if (integer_parameter(INT_TRACING_SCAN_TOKENS) > 0) {
        print_separator(1);
        print_text("( ");
        source->announced = true;
    }
}

void close_top_source(void)
{
    /* The tokenizer may be in the middle of this source, so it is only told to end. */
    if (input.top->kind == LEVEL_TEXT && input.top->text->kind > SOURCE_STREAM) {
        input.top->text->position = input.top->text->line.length;
        sources.ending = true;
    }
}

bool at_end_of_line(void)
{
    return input.top->kind == LEVEL_TEXT && input.top->text->position >= input.top->text->line.length;
}

void close_all_input(void)
{
    while (input.top > input.bottom) {
        if (input.top->kind != LEVEL_TEXT) {
            input.brace_balance = OUTSIDE_ALIGNMENT;
            pop_level();
            continue;
        }
        if (input.top->text->file)
            stop_file(input.top->text);
        pop_source();
    }
}

static void set_up_input(void)
{
    static const primitive primitives[] = {
        {"input", SET_TEX, CMD_INPUT, MODIFIER_INPUT, .run = expand_input},
        {"endinput", SET_TEX, CMD_INPUT, MODIFIER_END_INPUT, .run = end_input},
        {"scantokens", SET_ETEX, CMD_INPUT, MODIFIER_SCAN_TOKENS, .run = scan_tokens_again},
        {"scantextokens", SET_LUATEX, CMD_INPUT, MODIFIER_SCAN_TEXT_TOKENS, .run = scan_tokens_again},
    };
    REGISTER_PRIMITIVES(primitives);
    set_up_read_streams();
    const int32_t depth = configuration_number("stack_size", USUAL_STACK_SIZE);
    set_up_input_stack(depth < 200 ? 200 : depth > MAX_STACK_SIZE ? MAX_STACK_SIZE : (size_t)depth);
    sources.first_line.catcodes = CATCODES_CURRENT;
    input.bottom->text = sources.innermost = &sources.first_line;
    input.bottom->next = input.bottom->start = input.bottom->end = tokens_of(EMPTY_TOKEN_LIST);
}

const subsystem input_subsystem = {.setup = set_up_input};
