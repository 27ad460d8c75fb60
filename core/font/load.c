#include "core/font/load.h"

#include <stdlib.h>
#include <string.h>

#include "core/expand/expand.h"
#include "core/font/define.h"
#include "core/input/files.h"
#include "core/registry/callbacks.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/print_tokens.h"
#include "core/state/meanings.h"
#include "core/state/parameters.h"

_Static_assert(sizeof(font_kern) == sizeof(quoin_kern) && sizeof(font_ligature) == sizeof(quoin_ligature) &&
                   sizeof(glyph_part) == sizeof(quoin_glyph_part),
               "a reader's arrays are copied as they are");

static void store_glyph(font *owner, const quoin_glyph_metrics *read)
{
    glyph_info *glyph = add_glyph(owner, read->character);
    glyph->width = read->width;
    glyph->height = read->height;
    glyph->depth = read->depth;
    glyph->italic = read->italic;
    glyph->index = read->index;
    if (read->to_unicode)
        glyph->to_unicode = image_copy_text(read->to_unicode, strlen(read->to_unicode));
    set_glyph_kerns(owner, glyph, (const font_kern *)read->kerns, read->kern_count);
    set_glyph_ligatures(owner, glyph, (const font_ligature *)read->ligatures, read->ligature_count);
    if (read->part_count) {
        glyph->tag = TAG_EXTENSIBLE;
        set_font_array(&writable_glyph_math(glyph)->vertical_parts, read->parts, read->part_count,
                       sizeof(glyph_part));
    } else if (read->next_larger != QUOIN_NO_CHARACTER) {
        glyph->tag = TAG_LIST;
        writable_glyph_math(glyph)->next_larger = read->next_larger;
    } else if (read->has_program) {
        glyph->tag = TAG_LIGATURE;
    }
}

static void store_metrics(font *owner, const quoin_font_metrics *metrics, const char *path)
{
    owner->checksum = metrics->checksum;
    owner->size = metrics->at_size;
    owner->design_size = metrics->design_size;
    owner->direction = metrics->direction;
    owner->hyphen_character = integer_parameter(INT_DEFAULT_HYPHEN_CHAR);
    owner->skew_character = integer_parameter(INT_DEFAULT_SKEW_CHAR);
    for (size_t i = 0; i < metrics->parameter_count && i < MAX_FONT_PARAMETER; i++)
        set_font_parameter(owner, (int32_t)i + 1, metrics->parameters[i]);
    reserve_glyphs(owner, metrics->glyph_count);
    for (size_t i = 0; i < metrics->glyph_count; i++)
        if (is_font_character(metrics->glyphs[i].character))
            store_glyph(owner, &metrics->glyphs[i]);
    if (metrics->format == QUOIN_FORMAT_UNKNOWN)
        return;
    owner->type = FONT_TYPE_REAL;
    owner->format = (int32_t)metrics->format;
    owner->embedding = QUOIN_EMBED_SUBSET;
    owner->encoding_bytes = 2;
    owner->has_to_unicode = true;
    set_font_string(owner, FONT_FILE_NAME, path);
    set_font_string(owner, FONT_POSTSCRIPT_NAME, metrics->postscript_name);
}

/* A font is named for its file, without the folder and a metric file's suffix. */
static void name_after_file(font *owner, const char *file_name)
{
    const char *slash = strrchr(file_name, '/');
    char *name = duplicate_text(slash ? slash + 1 : file_name);
    char *suffix = strrchr(name, '.');
    if (suffix && (!strcmp(suffix, ".tfm") || !strcmp(suffix, ".ofm")))
        *suffix = '\0';
    set_font_string(owner, FONT_NAME, name);
    free(name);
}

/* A name whose suffix a reader claims is an outline font's; any other is a TFM or OFM file's. */
static const plugin_offer *offer_for_suffix(const char *name)
{
    const plugin_offer *offer = NULL;
    while ((offer = next_offer(QUOIN_FONT_READER, offer)) && !offer_matches_suffix(offer, name))
        continue;
    return offer;
}

static char *find_metrics(const char *name, bool is_outline, quoin_file_kind *kind)
{
    char *path = find_file(*kind = is_outline ? QUOIN_FILE_OPENTYPE : QUOIN_FILE_METRICS, name);
    return path || !is_outline ? path : find_file(*kind = QUOIN_FILE_TRUETYPE, name);
}

static quoin_status blame_file(const quoin_file *file, quoin_status status, quoin_message *message)
{
    const quoin_message fault = *message;
    return quoin_fail(message, "%s: %s", file->path,
                      status == QUOIN_FAILED ? fault.text : "not a font of this kind");
}

/* `fonts` holds the engine's numbers for the file's `font_count` local fonts. */
static void store_virtual_character(font *owner, const quoin_virtual_character *read, const font_id *fonts,
                                    size_t font_count)
{
    glyph_info *glyph = glyph_in(owner, read->character);
    if (!glyph)
        return;
    static const virtual_kind kinds[] = {
        [QUOIN_VIRTUAL_CHARACTER] = VIRTUAL_CHARACTER, [QUOIN_VIRTUAL_RULE] = VIRTUAL_RULE,
        [QUOIN_VIRTUAL_RIGHT] = VIRTUAL_RIGHT,         [QUOIN_VIRTUAL_DOWN] = VIRTUAL_DOWN,
        [QUOIN_VIRTUAL_PUSH] = VIRTUAL_PUSH,           [QUOIN_VIRTUAL_POP] = VIRTUAL_POP,
        [QUOIN_VIRTUAL_SPECIAL] = VIRTUAL_SPECIAL,
    };
    virtual_command *commands = allocate_zeroed(read->command_count + 1, sizeof *commands);
    size_t count = 0;
    font_id selected = fonts[0];
    for (size_t i = 0; i < read->command_count; i++) {
        const quoin_virtual_command *step = &read->commands[i];
        if (step->kind == QUOIN_VIRTUAL_FONT) {
            selected = (size_t)step->first < font_count ? fonts[step->first] : NULL_FONT;
        } else if ((size_t)step->kind < COUNT_OF(kinds)) {
            virtual_command *made = &commands[count++];
            *made =
                (virtual_command){.kind = kinds[step->kind], .amount = step->first, .width = step->second};
            if (made->kind == VIRTUAL_CHARACTER)
                made->font = selected;
            else if (made->kind == VIRTUAL_SPECIAL)
                made->text = image_copy_text(step->text, (size_t)step->first);
        }
    }
    set_glyph_commands(owner, glyph, commands, count);
    free(commands);
}

static void store_virtual_font(font_id id, const quoin_virtual_font *read)
{
    font_at(id)->type = FONT_TYPE_VIRTUAL;
    font_id *fonts = allocate_zeroed(read->font_count + 1, sizeof *fonts);
    for (size_t i = 0; i < read->font_count; i++)
        fonts[i] = find_or_load_font(read->fonts[i].name, read->fonts[i].at_size);
    for (size_t i = 0; i < read->character_count; i++)
        store_virtual_character(font_at(id), &read->characters[i], fonts, read->font_count);
    free(fonts);
}

/* A format of a plugin's own may draw its characters too, as a virtual font does. */
static quoin_status read_drawings(font_id id, const quoin_font_reader *reader, const quoin_file *file,
                                  quoin_message *message)
{
    quoin_virtual_font *drawings = NULL;
    const quoin_status status = QUOIN_HAS(reader, drop_virtual) && reader->read_virtual
                                    ? reader->read_virtual(file, font_at(id)->size, &drawings, message)
                                    : QUOIN_NOT_MINE;
    if (status == QUOIN_DONE) {
        store_virtual_font(id, drawings);
        reader->drop_virtual(drawings);
    }
    return status == QUOIN_FAILED ? blame_file(file, status, message) : QUOIN_DONE;
}

static quoin_status read_metrics_file(font_id id, const char *format, const quoin_file *file, int32_t size,
                                      quoin_message *message)
{
    const quoin_font_reader *reader = find_provided(QUOIN_FONT_READER, format, message);
    if (!reader)
        return QUOIN_FAILED;
    quoin_font_metrics *metrics = NULL;
    const quoin_status status = QUOIN_HAS(reader, drop_metrics)
                                    ? reader->read_metrics(file, size, &metrics, message)
                                    : QUOIN_NOT_MINE;
    if (status != QUOIN_DONE)
        return blame_file(file, status, message);
    store_metrics(font_at(id), metrics, file->path);
    reader->drop_metrics(metrics);
    return read_drawings(id, reader, file, message);
}

quoin_status read_font_metrics(font_id id, const char *name, int32_t size, quoin_message *message)
{
    const plugin_offer *outline = offer_for_suffix(name);
    quoin_file_kind kind;
    char *path = find_metrics(name, outline != NULL, &kind);
    if (!path)
        return QUOIN_NOT_MINE;
    const quoin_file *file = read_file(kind, path, message);
    free(path);
    if (!file)
        return QUOIN_FAILED;
    const quoin_status status = read_metrics_file(id, outline ? outline->name : "tfm", file, size, message);
    drop_file(file);
    if (status == QUOIN_DONE)
        name_after_file(font_at(id), name);
    return status;
}

quoin_status open_virtual_file(const char *name, int32_t size, virtual_file *opened, quoin_message *message)
{
    char *path = find_file(QUOIN_FILE_VF, name);
    if (!path)
        return QUOIN_NOT_MINE;
    opened->reader = find_provided(QUOIN_FONT_READER, "vf", message);
    opened->file = opened->reader ? read_file(QUOIN_FILE_VF, path, message) : NULL;
    free(path);
    if (!opened->file)
        return QUOIN_FAILED;
    quoin_status status = QUOIN_HAS(opened->reader, drop_virtual)
                              ? opened->reader->read_virtual(opened->file, size, &opened->font, message)
                              : QUOIN_NOT_MINE;
    if (status != QUOIN_DONE) {
        status = blame_file(opened->file, status, message);
        drop_file(opened->file);
    }
    return status;
}

void close_virtual_file(virtual_file *opened)
{
    opened->reader->drop_virtual(opened->font);
    drop_file(opened->file);
}

void resolve_font_type(font_id id)
{
    enum {
        MAX_VIRTUAL_DEPTH = 32
    };
    static int depth;
    font *owner = font_at(id);
    if (owner->type != FONT_TYPE_UNKNOWN)
        return;
    owner->type = FONT_TYPE_REAL;
    virtual_file opened;
    quoin_message message;
    const quoin_status status =
        depth < MAX_VIRTUAL_DEPTH
            ? open_virtual_file(font_name(id), owner->size, &opened, &message)
            : quoin_fail(&message, "virtual fonts refer to each other without end, or more than %d deep",
                         MAX_VIRTUAL_DEPTH);
    if (status == QUOIN_FAILED)
        report_error("The font will be used as if it were not virtual.", "Virtual font %s not loadable: %s",
                     font_name(id), message.text);
    if (status != QUOIN_DONE)
        return;
    depth++;
    store_virtual_font(id, opened.font);
    depth--;
    close_virtual_file(&opened);
}

/* `fault` is empty when no file was found. */
static void report_not_loadable(const char *name, int32_t size, cs_id cs, const char *fault)
{
    begin_error("Font ");
    if (cs != NO_CS) {
        print_cs_name(cs);
        print_text("=");
    }
    print_text(name);
    if (size >= 0)
        print_format(" at %gpt", (double)size / UNITY);
    else if (size != -UNSCALED)
        print_format(" scaled %lld", -(long long)size);
    print_text(" not loadable: metric data not found or bad");
    quoin_message help;
    quoin_fail(&help, "%s.\n\\nullfont stands in for this font.",
               *fault ? fault : "No metric file or font loader knows this name");
    finish_error(help.text);
}

/* The font that `name` stands for, which is `id` or an older one; negative if there is none. */
static font_id define_or_read(font_id id, const char *name, int32_t size, quoin_message *message)
{
    const plugin_offer *claim = offer_for_suffix(name);
    if (callbacks.define_font && !(claim && offer_has_trait(claim, "bypass-lua"))) {
        const font_id defined = callbacks.define_font(name, size, id);
        return defined != NULL_FONT && font_exists(defined) ? defined : -1;
    }
    const quoin_status status = read_font_metrics(id, name, size, message);
    font_at(id)->direction = -1;
    return status == QUOIN_DONE ? id : -1;
}

font_id load_font(const char *name, int32_t size, cs_id cs)
{
    check_stack_depth();
    quoin_message message = {""};
    const font_id id = new_font();
    const font_id loaded = define_or_read(id, name, size, &message);
    if (loaded == id) {
        resolve_font_type(id);
        return id;
    }
    delete_font(id);
    if (loaded >= 0)
        return loaded;
    if (!integer_parameter(INT_SUPPRESS_FONT_NOT_FOUND_ERROR))
        report_not_loadable(name, size, cs, message.text);
    return NULL_FONT;
}

font_id find_or_load_font(const char *name, int32_t size)
{
    for (font_id id = 1; id < font_limit(); id++) {
        const font *known = font_at(id);
        const int64_t wanted = size >= 0 ? size : (int64_t)known->design_size * -(int64_t)size / UNSCALED;
        if (known->exists && known->size == wanted && !strcmp(font_name(id), name))
            return id;
    }
    return load_font(name, size, NO_CS);
}
