/* `glyph ... of`: a glyph's contours from the engine's Type 1 reader, in thousandths of an em. */
#include "interpreter.h"

#include <quoin/font.h>

typedef struct glyph_outline {
    quoin_outline_step *steps;
    size_t count;
} glyph_outline;

/* With `name` NULL, the program's own encoding names `code`. A glyph that is absent has no steps. */
static bool read_glyph(const quoin_host *host, loaded_file file, const char *name, int code,
                       glyph_outline *outline, quoin_message *message)
{
    const quoin_font_reader *reader = host->find(QUOIN_FONT_READER, "type1", message);
    const quoin_file bytes = {file.path->bytes, (const uint8_t *)file.content->bytes, file.content->length};
    quoin_font_program *program = NULL;
    if (!reader || !QUOIN_HAS(reader, read_outline) ||
        reader->open_program(&bytes, 0, NULL, &program, message) != QUOIN_DONE)
        return false;
    if (!name && program->encoding && code >= 0 && code < QUOIN_ENCODING_SIZE)
        name = program->encoding[code];
    const int32_t glyph = name ? reader->find_glyph(program, name) : -1;
    const bool is_read = glyph < 0 || reader->read_outline(program, glyph, &outline->steps, &outline->count,
                                                           message) == QUOIN_DONE;
    reader->close_program(program);
    return is_read;
}

static string *encoded_name(interpreter *mp, const string *file_name, int code)
{
    encoding table;
    read_encoding(mp, file_name, &table);
    string *name = code >= 0 && code < table.count
                       ? new_string(&mp->memory, table.names[code].bytes, table.names[code].length)
                       : NULL;
    drop_string(&mp->memory, table.file);
    return name;
}

static glyph_outline find_outline(interpreter *mp, const value *which, const font *face)
{
    const mapped_font entry = look_up_font(mp, face->name);
    const loaded_file file =
        entry.program ? load_file(mp, entry.program->bytes, "", "pfb") : (loaded_file){NULL, NULL};
    const int code = which->type == TYPE_NUMBER ? nearest_integer(which->number) : -1;
    string *name =
        which->type == TYPE_STRING ? keep_string(which->string) : encoded_name(mp, entry.encoding, code);
    quoin_message message = {"`glyph' needs a Type 1 file, and a font map that names it."};
    glyph_outline outline = {NULL, 0};
    if (!file.content ||
        !read_glyph(mp->settings.host, file, name ? name->bytes : NULL, code, &outline, &message))
        complain(mp, message.text, "Font %s has no usable outlines", face->name);
    release_mapped_font(mp, &entry);
    drop_string(&mp->memory, file.path);
    drop_string(&mp->memory, file.content);
    drop_string(&mp->memory, name);
    return outline;
}

static point step_point(const quoin_outline_step *step, int which)
{
    return (point){from_double(step->x[which]), from_double(step->y[which])};
}

/* The first step is a move, and the others are not. A last knot that repeats the first is left out. */
static path *contour_of(heap *memory, const quoin_outline_step *steps, size_t count)
{
    path *contour = new_path(memory, count, true);
    knot *knots = contour->knots;
    for (size_t i = 0; i < count; i++) {
        const bool is_curve = i > 0 && steps[i].point_count == 3;
        const point at = step_point(&steps[i], is_curve ? 2 : 0);
        knots[i] = (knot){at, is_curve ? step_point(&steps[i], 1) : at, at};
        if (is_curve)
            knots[i - 1].right = step_point(&steps[i], 0);
    }
    if (!same_point(knots[0].at, knots[count - 1].at))
        return contour;
    knots[0].left = knots[count - 1].left;
    path *shorter = path_of_knots(memory, knots, count - 1, true);
    drop_path(memory, contour);
    return shorter;
}

static void reverse_objects(picture *target)
{
    object *items = target->objects.items;
    for (size_t i = 0, j = target->objects.count; i + 1 < j; i++, j--) {
        const object first = items[i];
        items[i] = items[j - 1];
        items[j - 1] = first;
    }
}

/* Holes, which run clockwise, are painted white after the rest, which MetaPost lists from the last. */
static void fill_contours(interpreter *mp, picture *target, glyph_outline outline)
{
    picture *holes = new_picture(&mp->memory);
    for (size_t first = 0, end = 0; first < outline.count; first = end) {
        for (end = first + 1; end < outline.count && outline.steps[end].point_count > 0;)
            end++;
        if (end - first < 2)
            continue;
        path *contour = contour_of(&mp->memory, outline.steps + first, end - first);
        const bool is_hole = turning_number(contour) < 0;
        APPEND(&mp->memory, (is_hole ? holes : target)->objects,
               (object){.kind = OBJECT_FILL,
                        .model = MODEL_GREY,
                        .color = {is_hole ? UNITY : 0},
                        .style = current_style(mp),
                        .path = contour});
    }
    reverse_objects(target);
    move_objects(&mp->memory, target, holes);
    drop_picture(&mp->memory, holes);
}

picture *glyph_picture(interpreter *mp, const value *which, const string *font_name)
{
    picture *result = new_picture(&mp->memory);
    const font *face = find_font(mp, font_name);
    if (face->design_size == 0)
        return result;
    const glyph_outline outline = find_outline(mp, which, face);
    fill_contours(mp, result, outline);
    free(outline.steps);
    result->bounds = (box){{0, 0}, {0, 0}}; /* as in MetaPost, they hold the origin */
    return result;
}
