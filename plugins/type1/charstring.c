#include "charstring.h"

#include <stdlib.h>
#include <string.h>

enum {
    VMOVETO = 4,
    RLINETO,
    HLINETO,
    VLINETO,
    RRCURVETO,
    CALLSUBR = 10,
    RETURN,
    ESCAPE,
    HSBW,
    ENDCHAR,
    RMOVETO = 21,
    HMOVETO,
    VHCURVETO = 30,
    HVCURVETO,
    FIRST_NUMBER,
    SEAC = FIRST_NUMBER + 6, /* the escaped operators, moved above the plain ones */
    SBW,
    DIV = FIRST_NUMBER + 12,
    CALLOTHERSUBR = FIRST_NUMBER + 16,
    POP,
};

enum {
    END_FLEX,
    START_FLEX,
    FLEX_POINT
};

enum {
    STACK_SIZE = 64,
    MAX_DEPTH = 16,
    MAX_STEPS = 1 << 20,
    FLEX_POINTS = 7
};

typedef struct {
    const type1_font *font;
    glyph_visitor *visitor;
    const char *fault;
    double stack[STACK_SIZE], results[STACK_SIZE]; /* the second is PostScript's, for `pop` */
    size_t height, result_count, steps;
    point origin, pen, bearing, flex[FLEX_POINTS];
    size_t flex_count;
    bool in_flex, is_part, has_ended;
} machine;

static void run_code(machine *run, span code, int depth);

static void push(machine *run, double value)
{
    if (run->height == STACK_SIZE)
        run->fault = "overflows its stack";
    else
        run->stack[run->height++] = value;
}

static double pop(machine *run)
{
    if (run->height)
        return run->stack[--run->height];
    run->fault = "lacks an operand";
    return 0;
}

/* The operand as a number below `limit`, or `limit`. */
static size_t as_index(double value, size_t limit)
{
    return value >= 0 && value < (double)limit ? (size_t)value : limit;
}

static void draw(const machine *run, const point *points, size_t count)
{
    if (run->visitor->draw)
        run->visitor->draw(run->visitor->context, points, count);
}

static point step_pen(machine *run, double dx, double dy)
{
    return run->pen = (point){run->pen.x + dx, run->pen.y + dy};
}

static void move_or_line(machine *run, double dx, double dy, size_t count)
{
    const point end = step_pen(run, dx, dy);
    if (!run->in_flex)
        draw(run, &end, count);
}

static void curve(machine *run, const double deltas[6])
{
    point points[3];
    for (size_t i = 0; i < 3; i++)
        points[i] = step_pen(run, deltas[2 * i], deltas[2 * i + 1]);
    draw(run, points, 3);
}

/* The procedures of flex are carried out here. Any other leaves its operands for `pop`, which is right
 * for hint replacement and for procedures that a renderer does not know. */
static void call_other(machine *run)
{
    const size_t which = as_index(pop(run), STACK_SIZE), count = as_index(pop(run), STACK_SIZE);
    for (run->result_count = 0; run->result_count < count && !run->fault;)
        run->results[run->result_count++] = pop(run);
    if (which == START_FLEX) {
        run->in_flex = true;
        run->flex_count = 0;
    } else if (which == FLEX_POINT && run->flex_count < FLEX_POINTS) {
        run->flex[run->flex_count++] = run->pen;
    } else if (which == END_FLEX) {
        run->in_flex = false;
        for (size_t first = 1; first + 3 <= run->flex_count; first += 3)
            draw(run, run->flex + first, 3);
    }
}

static void call_subroutine(machine *run, int depth)
{
    const charstring_list *list = &run->font->subroutines;
    const size_t number = as_index(pop(run), list->count);
    if (number == list->count || !list->items[number].code.start) {
        run->fault = "calls a subroutine that the font does not have";
        return;
    }
    if (run->visitor->subroutines_used)
        run->visitor->subroutines_used[number] = true;
    run_code(run, list->items[number].code, depth + 1);
}

static const char *run_part(const type1_font *font, size_t glyph, glyph_visitor *visitor, const point *origin)
{
    machine run = {.font = font, .visitor = visitor, .is_part = origin != NULL};
    if (origin)
        run.origin = *origin;
    if (visitor->glyphs_used)
        visitor->glyphs_used[glyph] = true;
    run_code(&run, font->glyphs.items[glyph].code, 0);
    return run.fault;
}

/* The operands are the accent's bearing, its offset, and the codes of base and accent. */
static void compose(machine *run)
{
    const double *operand = run->stack;
    const point origins[] = {{0, 0}, {run->bearing.x - operand[0] + operand[1], operand[2]}};
    for (size_t i = 0; i < 2 && !run->fault; i++) {
        const size_t code = as_index(operand[3 + i], QUOIN_ENCODING_SIZE - 1);
        const int32_t part = standard_encoding[code] ? find_glyph(run->font, standard_encoding[code]) : -1;
        run->fault = part < 0 || run->is_part ? "is made of glyphs that the font does not have"
                                              : run_part(run->font, (size_t)part, run->visitor, &origins[i]);
    }
    run->has_ended = true;
}

static void set_bearing(machine *run, point bearing, double width)
{
    run->bearing = bearing;
    run->pen = (point){run->origin.x + bearing.x, run->origin.y + bearing.y};
    if (!run->is_part)
        run->visitor->width = width;
}

/* These take their operands from the bottom of the stack, and clear it. Hints are passed over. */
static void run_drawing_operator(machine *run, int code)
{
    const double *a = run->stack;
    if (code == RMOVETO || code == RLINETO)
        move_or_line(run, a[0], a[1], code == RLINETO);
    else if (code == HMOVETO || code == HLINETO)
        move_or_line(run, a[0], 0, code == HLINETO);
    else if (code == VMOVETO || code == VLINETO)
        move_or_line(run, 0, a[0], code == VLINETO);
    else if (code == RRCURVETO)
        curve(run, a);
    else if (code == VHCURVETO)
        curve(run, (double[]){0, a[0], a[1], a[2], a[3], 0});
    else if (code == HVCURVETO)
        curve(run, (double[]){a[0], 0, a[1], a[2], 0, a[3]});
    else if (code == HSBW)
        set_bearing(run, (point){a[0], 0}, a[1]);
    else if (code == SBW)
        set_bearing(run, (point){a[0], a[1]}, a[2]);
    else if (code == SEAC)
        compose(run);
    else if (code == ENDCHAR)
        run->has_ended = true;
    run->height = 0;
}

static void run_operator(machine *run, int code, int depth)
{
    if (code == CALLSUBR) {
        call_subroutine(run, depth);
    } else if (code == CALLOTHERSUBR) {
        call_other(run);
    } else if (code == POP) {
        push(run, run->result_count ? run->results[--run->result_count] : 0);
    } else if (code == DIV) {
        const double divisor = pop(run), dividend = pop(run);
        push(run, divisor != 0 ? dividend / divisor : 0);
    } else {
        run_drawing_operator(run, code);
    }
}

/* Moves `*at` past the number, by at most five bytes. */
static double read_operand(const uint8_t **at)
{
    const uint8_t *bytes = *at;
    const int first = bytes[0];
    *at += first <= 246 ? 1 : first <= 254 ? 2 : 5;
    if (first <= 246)
        return first - 139;
    if (first <= 250)
        return (first - 247) * 256 + bytes[1] + 108;
    if (first <= 254)
        return -(first - 251) * 256 - bytes[1] - 108;
    return (int32_t)((uint32_t)bytes[1] << 24 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 8 |
                     bytes[4]);
}

static void run_code(machine *run, span code, int depth)
{
    enum {
        SLACK = 5 /* zeros after the code, so that a number at its end is read within bounds */
    };
    const size_t length = span_length(code);
    const int padding = run->font->padding;
    run->steps += length + 1;
    if (depth > MAX_DEPTH || run->steps > MAX_STEPS) {
        run->fault = "calls subroutines without end";
        return;
    }
    uint8_t *plain = memcpy(type1_host->allocate(length + SLACK, 1), code.start, length);
    if (padding >= 0)
        decrypt(plain, length, CHARSTRING_KEY);
    const uint8_t *at = plain + (padding > 0 && (size_t)padding <= length ? padding : 0);
    while (at < plain + length && *at != RETURN && !run->fault && !run->has_ended) {
        if (*at >= FIRST_NUMBER) {
            push(run, read_operand(&at));
        } else {
            const int operator_code = *at == ESCAPE ? FIRST_NUMBER + *++at : *at;
            at++;
            run_operator(run, operator_code, depth);
        }
    }
    free(plain);
}

const char *run_glyph(const type1_font *font, size_t glyph, glyph_visitor *visitor)
{
    return run_part(font, glyph, visitor, NULL);
}
