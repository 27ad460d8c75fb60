/* Encapsulated PostScript, in the small vocabulary that the TeX macros which read MetaPost's output know. */
#include "output.h"

#include <math.h>
#include <string.h>

enum {
    LINE_LENGTH = 79,
    MOST_LISTED_FONTS = 256
};

/* What the PostScript interpreter is known to have been told. */
typedef struct graphics_state {
    const figure_object *colored, *dashed; /* the objects that last set these */
    double width, miter_limit;
    int cap, join;
    bool width_is_horizontal;
} graphics_state;

static const graphics_state unknown_state = {.width = -1, .miter_limit = -1, .cap = -1, .join = -1};

typedef struct postscript {
    const figure *figure;
    const font_definer *fonts;
    sink to;
    size_t column;
    graphics_state state;
} postscript;

static void put_bytes(postscript *ps, const char *bytes, size_t length)
{
    ps->to.write(ps->to.context, bytes, length);
    for (size_t i = 0; i < length; i++)
        ps->column = bytes[i] == '\n' ? 0 : ps->column + 1;
}

static void put(postscript *ps, const char *words)
{
    put_bytes(ps, words, strlen(words));
}

static void start_line(postscript *ps, const char *words)
{
    if (ps->column > 0)
        put(ps, "\n");
    put(ps, words);
}

static void make_room(postscript *ps, size_t width)
{
    if (ps->column + width > LINE_LENGTH)
        put(ps, "\n");
}

static void put_words(postscript *ps, const char *words)
{
    make_room(ps, strlen(words));
    put(ps, words);
}

static void put_number(postscript *ps, const char *before, double number, const char *after)
{
    char digits[NUMBER_TEXT_SIZE];
    if (fabs(number) < 32767)
        format_fixed_point(digits, (int32_t)lround(number * 65536));
    else
        (void)snprintf(digits, sizeof digits, "%.9g", number);
    put(ps, before);
    put(ps, digits);
    put(ps, after);
}

static void put_pair(postscript *ps, double x, double y)
{
    make_room(ps, 26);
    put_number(ps, "", x, " ");
    put_number(ps, "", y, " ");
}

static void put_path(postscript *ps, const figure_path *curve)
{
    const figure_knot *knots = curve->knots;
    make_room(ps, 40);
    put(ps, "newpath ");
    put_pair(ps, knots->x, knots->y);
    put(ps, "moveto");
    if (curve->count == 1 && !curve->is_cycle)
        put_words(ps, " 0 0 rlineto");
    for (size_t i = 0; i + !curve->is_cycle < curve->count; i++) {
        const figure_knot *from = &knots[i], *to = &knots[(i + 1) % curve->count];
        put(ps, "\n");
        if (!is_straight(from, to)) {
            put_pair(ps, from->right_x, from->right_y);
            put_pair(ps, to->left_x, to->left_y);
            put_pair(ps, to->x, to->y);
            put(ps, "curveto");
        } else if (to != knots) {
            put_pair(ps, to->x, to->y);
            put(ps, "lineto");
        }
    }
    if (curve->is_cycle)
        put_words(ps, " closepath");
}

/* ---- The graphics state ---- */

static bool same_numbers(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

static void set_color(postscript *ps, const figure_object *object)
{
    const figure_object *last = ps->state.colored;
    const int count = component_count(object->model);
    ps->state.colored = object;
    if (count == 0 ||
        (last && last->model == object->model && same_numbers(last->color, object->color, (size_t)count)))
        return;
    make_room(ps, count == 1 ? 16 : count == 3 ? 36 : 45);
    for (int i = 0; i < count; i++)
        put_number(ps, " ", object->color[i], "");
    put(ps, count == 1 ? " setgray" : count == 3 ? " setrgbcolor" : " setcmykcolor");
}

/* The width is rounded down to whole pixels. */
static void set_width(postscript *ps, const pen_shape *pen)
{
    if (pen->width == ps->state.width && pen->width_is_horizontal == ps->state.width_is_horizontal)
        return;
    ps->state.width = pen->width;
    ps->state.width_is_horizontal = pen->width_is_horizontal;
    make_room(ps, pen->width_is_horizontal ? 13 : 15);
    put_number(ps, pen->width_is_horizontal ? " " : " 0 ", pen->width, "");
    put_words(ps, pen->width_is_horizontal ? " 0 dtransform exch truncate exch idtransform pop setlinewidth"
                                           : " dtransform truncate idtransform setlinewidth pop");
}

static void set_dashes(postscript *ps, const figure_object *object)
{
    const figure_object *last = ps->state.dashed;
    if (last && last->dash_count == object->dash_count && last->dash_offset == object->dash_offset &&
        same_numbers(last->dashes, object->dashes, object->dash_count))
        return;
    ps->state.dashed = object;
    if (object->dash_count == 0) {
        put_words(ps, " [] 0 setdash");
        return;
    }
    make_room(ps, 28);
    put(ps, " [");
    for (size_t i = 0; i < object->dash_count; i += 2)
        put_pair(ps, object->dashes[i], object->dashes[i + 1]);
    make_room(ps, 22);
    put_number(ps, "] ", object->dash_offset, " setdash");
}

static void set_line_style(postscript *ps, const figure_object *object)
{
    graphics_state *state = &ps->state;
    if (object->kind == OBJECT_STROKE && (!object->path.is_cycle || object->dashes) &&
        state->cap != object->line_cap) {
        make_room(ps, 13);
        put_number(ps, " ", state->cap = object->line_cap, " setlinecap");
    }
    if (state->join != object->line_join) {
        make_room(ps, 14);
        put_number(ps, " ", state->join = object->line_join, " setlinejoin");
    }
    if (state->miter_limit != object->miter_limit) {
        make_room(ps, 27);
        put_number(ps, " ", state->miter_limit = object->miter_limit, " setmiterlimit");
    }
}

/* ---- Objects ---- */

static void put_fill(postscript *ps, const figure_path *curve)
{
    start_line(ps, "");
    put_path(ps, curve);
    put_words(ps, " fill");
    put(ps, "\n");
}

static void put_pen_matrix(postscript *ps, const pen_shape *pen)
{
    if (pen->rx != 0 || pen->ry != 0) {
        put(ps, "\n[");
        put_pair(ps, pen->sx, pen->rx);
        put_pair(ps, pen->ry, pen->sy);
        put(ps, "0 0] concat");
    } else if (!is_plain_pen(pen)) {
        put(ps, "\n");
        put_pair(ps, pen->sx, pen->sy);
        put(ps, "scale");
    }
}

static void put_stroke(postscript *ps, const figure_object *object)
{
    const pen_shape pen = drawable_pen(object);
    const bool is_shifted = pen.tx != 0 || pen.ty != 0, is_transformed = is_shifted || !is_plain_pen(&pen);
    set_width(ps, &pen);
    set_dashes(ps, object);
    set_line_style(ps, object);
    start_line(ps, is_transformed ? "gsave " : "");
    if (is_shifted) {
        put_pair(ps, pen.tx, pen.ty);
        put(ps, "translate ");
    }
    put_path(ps, &object->path);
    if (object->kind == OBJECT_FILL)
        start_line(ps, "gsave fill grestore");
    put_pen_matrix(ps, &pen);
    put_words(ps, " stroke");
    put(ps, is_transformed ? " grestore\n" : "\n");
}

static void put_string(postscript *ps, figure_text words)
{
    put(ps, "(");
    for (size_t i = 0; i < words.length; i++) {
        const uint8_t c = (uint8_t)words.bytes[i];
        char escape[8];
        (void)snprintf(escape, sizeof escape,
                       c < ' ' || c > '~'  ? "\\%03o"
                       : strchr("()\\", c) ? "\\%c"
                                           : "%c",
                       c);
        if (ps->column + 5 > LINE_LENGTH)
            put(ps, "\\\n");
        put(ps, escape);
    }
    put(ps, ")");
}

static void put_font_name(postscript *ps, const char *before, const char *name)
{
    put(ps, before);
    for (; *name; name++)
        put_bytes(ps, &(char){name_character(*name)}, 1);
}

/* The part of a text's transform that goes into the size of its font. */
static double text_scale(const figure_object *object)
{
    const double *t = object->transform;
    const double scale = sqrt((t[PART_XX] * t[PART_XX] + t[PART_XY] * t[PART_XY] + t[PART_YX] * t[PART_YX] +
                               t[PART_YY] * t[PART_YY]) /
                              2);
    return scale > 0 ? scale : 1;
}

static void put_text(postscript *ps, const figure_object *object)
{
    const double *t = object->transform, scale = text_scale(object);
    const bool is_transformed =
        t[PART_XX] != scale || t[PART_YY] != scale || t[PART_XY] != 0 || t[PART_YX] != 0;
    start_line(ps, is_transformed ? "gsave [" : "");
    if (is_transformed) {
        put_pair(ps, t[PART_XX] / scale, t[PART_YX] / scale);
        put_pair(ps, t[PART_XY] / scale, t[PART_YY] / scale);
    }
    put_pair(ps, t[PART_X], t[PART_Y]);
    put(ps, is_transformed ? "] concat 0 0 moveto\n" : "moveto\n");
    put_string(ps, object->text);
    make_room(ps, strlen(object->font) + 2);
    put_font_name(ps, " ", object->font);
    make_room(ps, 18);
    put_number(ps, " ", object->design_size * scale, " fshow");
    put(ps, is_transformed ? " grestore\n" : "\n");
}

static void put_script(postscript *ps, figure_text script)
{
    if (!script.bytes)
        return;
    start_line(ps, "");
    put_bytes(ps, script.bytes, script.length);
    put(ps, "\n");
}

static void put_painted(postscript *ps, const figure_object *object)
{
    set_color(ps, object);
    if (object->kind == OBJECT_TEXT) {
        if (object->text.length > 0 && object->design_size > 0)
            put_text(ps, object);
    } else if (object->pen.count == 1) {
        put_stroke(ps, object);
    } else {
        put_fill(ps, &object->path);
        if (object->reverse_path.count > 0)
            put_fill(ps, &object->reverse_path);
    }
}

static void put_object(postscript *ps, const figure_object *object)
{
    put_script(ps, object->prescript);
    if (object->kind <= OBJECT_TEXT) {
        put_painted(ps, object);
    } else if (object->kind == OBJECT_START_CLIP) {
        start_line(ps, "gsave ");
        put_path(ps, &object->path);
        put_words(ps, " clip");
        put(ps, "\n");
    } else if (object->kind == OBJECT_STOP_CLIP) {
        start_line(ps, "grestore\n");
        ps->state = unknown_state;
    }
    put_script(ps, object->postscript);
}

/* ---- The header ---- */

static bool same_font(const figure_object *a, const figure_object *b)
{
    return a->font && strcmp(a->font, b->font) == 0 &&
           fabs(text_scale(a) - text_scale(b)) * a->design_size < 0.001;
}

/* The characters that are used at one size: the first code, then a bit for each, in hexadecimal. */
static void put_font_comment(postscript *ps, const figure_object *first)
{
    bool used[256 + 3] = {false};
    int low = 255, high = 0;
    for (const figure_object *each = first; each < ps->figure->objects.items + ps->figure->objects.count;
         each++) {
        for (size_t i = 0; i < each->text.length && same_font(each, first); i++) {
            const uint8_t code = (uint8_t)each->text.bytes[i];
            used[code] = true;
            low = code < low ? code : low;
            high = code > high ? code : high;
        }
    }
    char digits[8];
    (void)snprintf(digits, sizeof digits, " %02x:", low);
    put_font_name(ps, "%*Font: ", first->font);
    put_number(ps, " ", first->design_size * text_scale(first), "");
    put_number(ps, " ", first->design_size, digits);
    for (int code = low; code <= high; code += 4)
        put_bytes(
            ps,
            &"0123456789abcdef"[8 * used[code] + 4 * used[code + 1] + 2 * used[code + 2] + used[code + 3]],
            1);
    put(ps, "\n");
}

static void put_font_definition(postscript *ps, const figure_object *first)
{
    const figure_text definition = ps->fonts->define(ps->fonts->context, first->font);
    if (definition.bytes) {
        put_bytes(ps, definition.bytes, definition.length);
        return;
    }
    put_font_name(ps, " /", first->font);
    put_font_name(ps, " /", first->font);
    put(ps, " def\n");
}

/* Calls `put_font` for the first text in each font and, unless the fonts are being defined, each size. */
static void put_fonts(postscript *ps, void (*put_font)(postscript *ps, const figure_object *first))
{
    const figure_object *listed[MOST_LISTED_FONTS];
    size_t count = 0;
    for (size_t i = 0; i < ps->figure->objects.count; i++) {
        const figure_object *each = &ps->figure->objects.items[i];
        bool is_new = each->text.length > 0 && each->design_size > 0;
        for (size_t j = 0; is_new && j < count; j++)
            is_new = ps->fonts ? strcmp(listed[j]->font, each->font) != 0 : !same_font(listed[j], each);
        if (!is_new)
            continue;
        put_font(ps, each);
        if (count < MOST_LISTED_FONTS)
            listed[count++] = each;
    }
}

static void put_box(postscript *ps, const char *name, double left, double bottom, double right, double top)
{
    put(ps, name);
    put_pair(ps, left, bottom);
    put_pair(ps, right, top);
    put(ps, "\n");
}

static void put_header(postscript *ps)
{
    const bool stands_alone = ps->fonts;
    const figure *f = ps->figure;
    put(ps, stands_alone ? "%!PS-Adobe-3.0 EPSF-3.0\n" : "%!PS\n");
    if (f->left > f->right) {
        put(ps, "%%BoundingBox: 0 0 0 0\n%%HiResBoundingBox: 0 0 0 0\n");
    } else {
        put_box(ps, "%%BoundingBox: ", floor(f->left), floor(f->bottom), ceil(f->right), ceil(f->top));
        put_box(ps, "%%HiResBoundingBox: ", f->left, f->bottom, f->right, f->top);
    }
    put(ps, "%%Creator: MetaPost " METAPOST_VERSION " in Quoin\n%%CreationDate: ");
    put(ps, f->date);
    put(ps, "\n%%Pages: 1\n");
    if (!stands_alone)
        put_fonts(ps, put_font_comment);
    put(ps, "%%BeginProlog\n");
    if (stands_alone) {
        put_fonts(ps, put_font_definition);
        put(ps, "/fshow {exch findfont exch scalefont setfont show}bind def\n");
    }
    put(ps, "%%EndProlog\n%%Page: 1 1\n");
}

void write_postscript(const figure *shown, const font_definer *fonts, sink to)
{
    postscript ps = {shown, fonts, to, 0, unknown_state};
    put_header(&ps);
    for (size_t i = 0; i < shown->objects.count; i++)
        put_object(&ps, &shown->objects.items[i]);
    start_line(&ps, "showpage\n%%EOF\n");
}
