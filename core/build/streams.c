#include "core/build/streams.h"

#include <stdlib.h>
#include <string.h>

#include "core/build/handlers.h"
#include "core/expand/scan.h"
#include "core/input/files.h"
#include "core/page/ship.h"
#include "core/registry/callbacks.h"
#include "core/registry/primitives.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"

/* Modifiers of CMD_EXTENSION; the first three are the whatsits' own numbers. */
enum {
    EXTENSION_IMMEDIATE = 4,
    EXTENSION_SPECIAL
};

static FILE *write_files[WRITE_STREAM_COUNT];

FILE *write_stream_file(int32_t stream)
{
    return stream >= 0 && stream < WRITE_STREAM_COUNT ? write_files[stream] : NULL;
}

static void close_stream(int32_t stream)
{
    FILE *file = write_stream_file(stream);
    if (!file)
        return;
    write_files[stream] = NULL;
    close_write_stream(file);
}

void close_write_streams(void)
{
    for (int32_t stream = 0; stream < WRITE_STREAM_COUNT; stream++)
        close_stream(stream);
}

static void open_stream(const file_fields *request)
{
    const int32_t stream = request->stream;
    if (stream < 0 || stream >= WRITE_STREAM_COUNT)
        return;
    text_buffer name = {0};
    value_to_text(request->area, &name);
    value_to_text(request->name, &name);
    value_to_text(request->extension, &name);
    close_stream(stream);
    write_files[stream] = open_write_stream(stream, text_buffer_string(&name));
    text_buffer_free(&name);
}

static void expand_write_text(node_value data, text_buffer *out)
{
    if (data.kind != VALUE_TOKENS) {
        value_to_text(data, out);
        return;
    }
    list_state *const list = current_list;
    const int32_t mode = list->mode;
    list->mode = MODE_NONE;
    const token_list expanded = expand_stored_tokens(data.tokens, intern_cs("write", strlen("write")));
    list->mode = mode;
    token_list_to_text(expanded, out);
    drop_token_list(expanded);
}

static void filter_output_line(text_buffer *line)
{
    const callback_text changed = callbacks.process_output_buffer(text_buffer_string(line), line->length);
    if (!changed.bytes)
        return;
    line->length = 0;
    text_buffer_add(line, changed.bytes, changed.length);
    free(changed.bytes);
}

static void write_to_stream(int32_t stream, node_value data)
{
    text_buffer line = {0};
    expand_write_text(data, &line);
    if (callbacks.process_output_buffer && write_stream_file(stream))
        filter_output_line(&line);
    const print_target outer = printer.target;
    if (write_stream_file(stream)) {
        print_to_file(write_stream_file(stream));
    } else {
        journal_text(line.bytes, line.length);
        if (stream == STREAM_LOG && outer.channel == TO_BOTH)
            print_to(TO_LOG);
        print_on_new_line("");
    }
    print_characters(text_buffer_string(&line), line.length);
    print_newline();
    restore_print_target(outer);
    text_buffer_free(&line);
}

void run_file_whatsit(node_ref whatsit)
{
    const file_fields *request = as_file(whatsit);
    if (subtype_of(whatsit) == WHATSIT_WRITE)
        write_to_stream(request->stream, request->data);
    else if (subtype_of(whatsit) == WHATSIT_OPEN)
        open_stream(request);
    else
        close_stream(request->stream);
}

/* Lua sees a file's name in three parts. */
static void scan_name_into(file_fields *request)
{
    char *path = scan_file_name();
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const char *extension = dot ? dot : name + strlen(name);
    request->area = string_value(path, (size_t)(name - path));
    request->name = string_value(name, (size_t)(extension - name));
    request->extension = string_value(extension, strlen(extension));
    free(path);
}

static node_ref scan_file_whatsit(command read)
{
    const node_ref whatsit = new_whatsit((whatsit_kind)read.modifier);
    file_fields *request = as_file(whatsit);
    if (read.modifier == WHATSIT_WRITE) {
        const int32_t stream = scan_integer();
        request->stream = stream < 0 ? STREAM_LOG : stream >= WRITE_STREAM_COUNT ? STREAM_TERMINAL : stream;
        request->data = tokens_value(scan_tokens(command_cs(read)));
        return whatsit;
    }
    request->stream = scan_integer_up_to(WRITE_STREAM_COUNT - 1, "number");
    if (read.modifier == WHATSIT_OPEN) {
        scan_optional_equals();
        scan_name_into(request);
    }
    return whatsit;
}

static void append_file_whatsit(command read)
{
    append_node(scan_file_whatsit(read));
}

static void append_special(command read)
{
    const node_value text = tokens_value(scan_expanded_tokens(command_cs(read)));
    as_literal(append_node(new_whatsit(WHATSIT_SPECIAL)))->data = text;
}

static void run_immediately(command read)
{
    read = next_expanded();
    if (read.code == CMD_EXTENSION && read.modifier >= WHATSIT_OPEN && read.modifier <= WHATSIT_CLOSE) {
        const node_ref whatsit = scan_file_whatsit(read);
        run_file_whatsit(whatsit);
        free_node(whatsit);
    } else if (!run_immediate_output_command(read)) {
        back_input(read.token);
    }
}

static const primitive stream_primitives[] = {
    {"openout", SET_TEX, CMD_EXTENSION, WHATSIT_OPEN, .run = append_file_whatsit},
    {"write", SET_TEX, CMD_EXTENSION, WHATSIT_WRITE, .run = append_file_whatsit},
    {"closeout", SET_TEX, CMD_EXTENSION, WHATSIT_CLOSE, .run = append_file_whatsit},
    {"immediate", SET_TEX, CMD_EXTENSION, EXTENSION_IMMEDIATE, .run = run_immediately},
    {"special", SET_TEX, CMD_EXTENSION, EXTENSION_SPECIAL, .run = append_special},
};

void setup_streams(void)
{
    REGISTER_PRIMITIVES(stream_primitives);
}
