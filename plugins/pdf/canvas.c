#include "canvas.h"

#include <math.h>
#include <stdlib.h>

#include "graphics.h"
#include "resources.h"
#include "settings.h"

enum {
    THIN_RULE = 65781, /* up to a big point, a rule is a stroke, which readers draw more evenly */
    SIZE_DIGITS = 5,   /* of a font's size */
    MATRIX_DIGITS = 6, /* of a form's or an image's scale */
    ADVANCE_UNITS = 10000,
    MAX_ADJUSTMENT = 1000000
};

pdf_canvas *pdf_current_canvas;

static int decimal_digits(void)
{
    const int32_t digits = pdf_number(PDF_DECIMAL_DIGITS);
    return digits < 3 ? 3 : digits > 6 ? 6 : digits;
}

void pdf_add_length(pdf_buffer *out, double scaled_points)
{
    pdf_add_byte(out, ' ');
    pdf_add_real(out, scaled_points / PDF_SCALED_PER_BIG_POINT, decimal_digits());
}

pdf_matrix pdf_multiply(pdf_matrix first, pdf_matrix second)
{
    return (pdf_matrix){
        first.a * second.a + first.b * second.c,
        first.a * second.b + first.b * second.d,
        first.c * second.a + first.d * second.c,
        first.c * second.b + first.d * second.d,
        first.e * second.a + first.f * second.c + second.e,
        first.e * second.b + first.f * second.d + second.f,
    };
}

static int64_t nearest(double value)
{
    return (int64_t)(value < 0 ? value - 0.5 : value + 0.5);
}

static pdf_position position_of(const pdf_canvas *canvas, quoin_point at)
{
    return (pdf_position){nearest(at.h * canvas->to_position), nearest(at.v * canvas->to_position)};
}

static void add_operand(pdf_canvas *canvas, int64_t value, int digits)
{
    pdf_add_fixed(&canvas->content, value, digits);
    pdf_add_byte(&canvas->content, ' ');
}

static void add_length_operand(pdf_canvas *canvas, int32_t length)
{
    add_operand(canvas, nearest(length * canvas->to_position), canvas->digits);
}

static void add_translation(pdf_canvas *canvas, pdf_position to)
{
    if (to.x == canvas->origin.x && to.y == canvas->origin.y)
        return;
    pdf_add(&canvas->content, "1 0 0 1 ");
    add_operand(canvas, to.x - canvas->origin.x, canvas->digits);
    add_operand(canvas, to.y - canvas->origin.y, canvas->digits);
    pdf_add(&canvas->content, "cm\n");
}

static void move_origin(pdf_canvas *canvas, pdf_position to)
{
    add_translation(canvas, to);
    canvas->origin = to;
}

/* Text */

static void end_stroking(pdf_canvas *canvas)
{
    if (canvas->text.is_stroked)
        pdf_add(&canvas->content, "0 w\n0 Tr\n");
    canvas->text.is_stroked = false;
}

static void leave_to(pdf_canvas *canvas, pdf_nesting wanted)
{
    for (; canvas->nesting > wanted; canvas->nesting--) {
        if (canvas->nesting == PDF_IN_STRING) {
            pdf_add_byte(&canvas->content, canvas->text.font->two_bytes ? '>' : ')');
        } else if (canvas->nesting == PDF_IN_ARRAY) {
            pdf_add(&canvas->content, "]TJ\n");
        } else {
            end_stroking(canvas);
            pdf_add(&canvas->content, "ET\n");
            canvas->text.font = NULL;
        }
    }
}

static void enter_text(pdf_canvas *canvas)
{
    leave_to(canvas, PDF_IN_TEXT);
    if (canvas->nesting == PDF_IN_TEXT)
        return;
    move_origin(canvas, (pdf_position){0, 0});
    pdf_add(&canvas->content, "BT\n");
    canvas->nesting = PDF_IN_TEXT;
}

static void note_font(pdf_canvas *canvas, const pdf_font *font)
{
    for (size_t i = 0; i < canvas->fonts.count; i++)
        if (canvas->fonts.items[i]->resource == font->resource)
            return;
    *PDF_PUSH(canvas->fonts) = font;
}

static int64_t written_size(const pdf_font *font)
{
    const int64_t size = nearest(font->size / PDF_SCALED_PER_BIG_POINT * 1e5);
    return size ? size : 1;
}

static void select_font(pdf_canvas *canvas, int32_t id)
{
    const pdf_font *font = pdf_use_font(id);
    enter_text(canvas);
    note_font(canvas, font);
    end_stroking(canvas);
    if (font->render_mode > 0) {
        add_operand(canvas, nearest(font->stroke_width * 72.27 / 72), 3);
        pdf_add_format(&canvas->content, "w\n%d Tr\n", font->render_mode);
        canvas->text.is_stroked = true;
    }
    pdf_add(&canvas->content, "/F");
    pdf_add_integer(&canvas->content, font->resource);
    pdf_add(&canvas->content, pdf_name_suffix());
    pdf_add_byte(&canvas->content, ' ');
    add_operand(canvas, written_size(font), SIZE_DIGITS);
    pdf_add(&canvas->content, "Tf\n");
    canvas->text.font = font;
    canvas->text.font_id = id;
}

/* In thousandths. */
static int64_t horizontal_scale(const pdf_text_state *text)
{
    const int64_t scale = nearest((1000.0 + text->expansion) * text->font->extend / 1000);
    return scale ? scale : 1;
}

static void begin_array(pdf_canvas *canvas, pdf_position at)
{
    pdf_text_state *text = &canvas->text;
    const int64_t scale = horizontal_scale(text);
    leave_to(canvas, PDF_IN_TEXT);
    add_operand(canvas, scale, 3);
    add_operand(canvas, 0, 0);
    add_operand(canvas, text->font->slant, 3);
    add_operand(canvas, text->font->squeeze, 3);
    add_operand(canvas, at.x, canvas->digits);
    add_operand(canvas, at.y, canvas->digits);
    pdf_add(&canvas->content, "Tm [");
    canvas->nesting = PDF_IN_ARRAY;
    const double positions_in_a_point = round(canvas->to_position * PDF_SCALED_PER_BIG_POINT);
    text->to_advance = ADVANCE_UNITS / (positions_in_a_point * ((double)written_size(text->font) / 1e5) *
                                        ((double)scale / 1e3));
    text->start = at;
    text->advance = 0;
    text->needs_matrix = text->font->vertical;
}

/* Brings the pen to `at`, by an adjustment in the array where it can. What is less than a thousandth of the
 * font's size is left for a later adjustment. */
static void move_pen(pdf_canvas *canvas, quoin_point point)
{
    const pdf_position at = position_of(canvas, point);
    pdf_text_state *text = &canvas->text;
    if (canvas->nesting >= PDF_IN_ARRAY && !text->needs_matrix && at.y == text->start.y) {
        const double distance = (point.h * canvas->to_position - (double)text->start.x) * text->to_advance -
                                (double)text->advance;
        if (fabs(distance) < 10.0 * MAX_ADJUSTMENT) {
            const int64_t thousandths = nearest(distance) / 10;
            if (thousandths) {
                leave_to(canvas, PDF_IN_ARRAY);
                pdf_add_integer(&canvas->content, -thousandths);
                text->advance += 10 * thousandths;
            }
            return;
        }
    }
    begin_array(canvas, at);
}

static void add_code(pdf_buffer *out, const quoin_placed_glyph *glyph, bool two_bytes)
{
    static const char hexadecimal[] = "0123456789ABCDEF";
    const int code = glyph->character & 0xFF;
    pdf_reserve(out, 4);
    char *at = out->bytes + out->length;
    if (two_bytes) {
        for (int shift = 12; shift >= 0; shift -= 4)
            *at++ = hexadecimal[glyph->index >> shift & 0xF];
    } else if (code <= ' ' || code > '~' || code == '(' || code == ')' || code == '\\') {
        *at++ = '\\';
        for (int shift = 6; shift >= 0; shift -= 3)
            *at++ = (char)('0' + (code >> shift & 7));
    } else {
        *at++ = (char)code;
    }
    out->length = (size_t)(at - out->bytes);
}

static int64_t advance_of(const pdf_font *font, const quoin_placed_glyph *glyph)
{
    if (!font->advances)
        return nearest((double)glyph->width / (font->size ? font->size : 1) * ADVANCE_UNITS);
    const pdf_glyph_advance *shared = &font->advances[(uint16_t)glyph->index];
    return shared->is_known ? shared->width : pdf_settle_advance(font, glyph);
}

void pdf_draw_glyphs(const quoin_glyph_run *run)
{
    pdf_canvas *canvas = pdf_current_canvas;
    pdf_text_state *text = &canvas->text;
    if (!text->font || text->font_id != run->font)
        select_font(canvas, run->font);
    if (text->expansion != run->expansion / 1000) {
        text->expansion = run->expansion / 1000;
        text->needs_matrix = true;
    }
    const bool two_bytes = text->font->two_bytes;
    for (const quoin_placed_glyph *glyph = run->glyphs; glyph < run->glyphs + run->count; glyph++) {
        if (!two_bytes && glyph->character > UINT8_MAX)
            continue;
        move_pen(canvas, glyph->at);
        if (canvas->nesting == PDF_IN_ARRAY)
            pdf_add_byte(&canvas->content, two_bytes ? '<' : '(');
        canvas->nesting = PDF_IN_STRING;
        add_code(&canvas->content, glyph, two_bytes);
        text->advance += advance_of(text->font, glyph);
    }
}

/* Graphics */

static void add_stroke(pdf_canvas *canvas, int32_t thickness, int32_t right, int32_t up)
{
    pdf_add(&canvas->content, "[] 0 d 0 J ");
    add_length_operand(canvas, thickness);
    pdf_add(&canvas->content, "w 0 0 m ");
    add_length_operand(canvas, right);
    add_length_operand(canvas, up);
    pdf_add(&canvas->content, "l S\n");
}

static void add_rectangle(pdf_canvas *canvas, const quoin_placed_rule *rule)
{
    const bool is_outline = rule->kind == QUOIN_DRAW_OUTLINE;
    if (is_outline)
        pdf_add(&canvas->content, "[] 0 d 0 J ");
    if (is_outline && rule->transform > 0) {
        add_length_operand(canvas, rule->transform);
        pdf_add(&canvas->content, "w ");
    }
    pdf_add(&canvas->content, "0 0 ");
    add_length_operand(canvas, rule->width);
    add_length_operand(canvas, rule->height);
    pdf_add(&canvas->content, is_outline ? "re S\n" : "re f\n");
}

/* The callback prints with the origin at the rule's corner. */
static void run_user_rule(pdf_canvas *canvas, const quoin_placed_rule *rule)
{
    const pdf_position origin = canvas->origin;
    add_translation(canvas, position_of(canvas, rule->corner));
    pdf_host->backends->process_rule(rule);
    leave_to(canvas, PDF_IN_PAGE);
    pdf_add_byte(&canvas->content, '\n');
    canvas->origin = origin;
}

void pdf_draw_rule(const quoin_placed_rule *rule)
{
    pdf_canvas *canvas = pdf_current_canvas;
    const quoin_point corner = rule->corner;
    leave_to(canvas, PDF_IN_PAGE);
    pdf_add(&canvas->content, "q\n");
    if (rule->kind == QUOIN_DRAW_USER) {
        run_user_rule(canvas, rule);
    } else if (rule->height <= THIN_RULE) {
        add_translation(canvas, position_of(canvas, quoin_point_from(corner, QUOIN_FLOW_TLT, 0,
                                                                     -((rule->height + 1) / 2))));
        add_stroke(canvas, rule->height, rule->width, 0);
    } else if (rule->width <= THIN_RULE) {
        add_translation(
            canvas, position_of(canvas, quoin_point_from(corner, QUOIN_FLOW_TLT, (rule->width + 1) / 2, 0)));
        add_stroke(canvas, rule->width, 0, rule->height);
    } else {
        add_translation(canvas, position_of(canvas, corner));
        add_rectangle(canvas, rule);
    }
    pdf_add(&canvas->content, "Q\n");
}

void pdf_draw_object(pdf_object object, pdf_matrix placing)
{
    pdf_canvas *canvas = pdf_current_canvas;
    const double scales[] = {placing.a, placing.b, placing.c, placing.d};
    const double unit = canvas->to_position * PDF_SCALED_PER_BIG_POINT;
    leave_to(canvas, PDF_IN_PAGE);
    pdf_add(&canvas->content, "q\n");
    for (size_t i = 0; i < 4; i++) {
        pdf_add_real(&canvas->content, scales[i], MATRIX_DIGITS);
        pdf_add_byte(&canvas->content, ' ');
    }
    add_operand(canvas, llround(placing.e * unit) - canvas->origin.x, canvas->digits);
    add_operand(canvas, llround(placing.f * unit) - canvas->origin.y, canvas->digits);
    pdf_add(&canvas->content, "cm\n");
    pdf_add_resource_name(&canvas->content, object);
    pdf_add(&canvas->content, " Do\nQ\n");
    *PDF_PUSH(canvas->shown) = object;
    pdf_request_object(object);
}

/* Literals */

pdf_buffer *pdf_begin_literal(quoin_literal_mode mode, quoin_point at)
{
    pdf_canvas *canvas = pdf_current_canvas;
    switch (mode) {
    case QUOIN_LITERAL_RAW:
        break;
    case QUOIN_LITERAL_DIRECT:
        leave_to(canvas, PDF_IN_TEXT);
        break;
    case QUOIN_LITERAL_FONT:
        enter_text(canvas);
        break;
    case QUOIN_LITERAL_PAGE:
    case QUOIN_LITERAL_TEXT:
        leave_to(canvas, PDF_IN_PAGE);
        break;
    default:
        leave_to(canvas, PDF_IN_PAGE);
        move_origin(canvas, position_of(canvas, at));
    }
    return &canvas->content;
}

pdf_buffer *pdf_begin_text_literal(void)
{
    enter_text(pdf_current_canvas);
    return &pdf_current_canvas->content;
}

void pdf_draw_literal(quoin_literal_mode mode, const char *text, size_t length, quoin_point at)
{
    /* Nothing can stand inside an array of strings. */
    pdf_buffer *out = pdf_begin_literal(mode == QUOIN_LITERAL_RAW ? QUOIN_LITERAL_DIRECT : mode, at);
    if (text) {
        pdf_add_bytes(out, text, length);
        pdf_add_byte(out, '\n');
    }
}

/* Beginning and end */

void pdf_begin_canvas(pdf_canvas *canvas, bool is_page)
{
    pdf_open_file();
    *canvas = (pdf_canvas){.outer = pdf_current_canvas, .is_page = is_page, .digits = decimal_digits()};
    canvas->to_position = pow(10, canvas->digits) / PDF_SCALED_PER_BIG_POINT;
    pdf_current_canvas = canvas;
    pdf_begin_graphics();
}

void pdf_end_canvas(void)
{
    leave_to(pdf_current_canvas, PDF_IN_PAGE);
    pdf_end_graphics();
    pdf_current_canvas = pdf_current_canvas->outer;
}

static int compare_numbers(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static bool add_shown_objects(pdf_buffer *out, pdf_numbers shown)
{
    bool has_images = false;
    qsort(shown.items, shown.count, sizeof *shown.items, compare_numbers);
    pdf_add(out, " /XObject <<");
    for (size_t i = 0; i < shown.count; i++) {
        if (i > 0 && shown.items[i] == shown.items[i - 1])
            continue;
        pdf_add_byte(out, ' ');
        pdf_add_resource_name(out, shown.items[i]);
        pdf_add_reference(out, NULL, shown.items[i]);
        has_images |= pdf_kind_of(shown.items[i]) == PDF_KIND_IMAGE;
    }
    pdf_add(out, " >>");
    return has_images;
}

void pdf_add_resources(pdf_buffer *out, pdf_canvas *canvas)
{
    if (canvas->fonts.count) {
        pdf_add(out, " /Font <<");
        for (size_t i = 0; i < canvas->fonts.count; i++)
            pdf_add_format(out, " /F%d%s %d 0 R", canvas->fonts.items[i]->resource, pdf_name_suffix(),
                           canvas->fonts.items[i]->object);
        pdf_add(out, " >>");
    }
    const bool has_images = canvas->shown.count && add_shown_objects(out, canvas->shown);
    if (pdf_version() < 20)
        pdf_add_format(out, " /ProcSet [ /PDF%s%s ]", canvas->fonts.count ? " /Text" : "",
                       has_images ? " /ImageB /ImageC /ImageI" : "");
    free(canvas->fonts.items);
    free(canvas->shown.items);
}
