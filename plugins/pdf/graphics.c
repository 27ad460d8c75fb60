#include "graphics.h"

#include <stdlib.h>
#include <string.h>

#include "settings.h"

#define BLACK "0 g 0 G"

/* The last is the current colour; an empty history stands for the stack's first colour. */
typedef PDF_ARRAY(char *) color_history;

typedef struct {
    char *first_color;
    quoin_literal_mode mode;
    bool restores_on_each_page;
    color_history of_pages, of_forms;
} color_stack;

typedef struct {
    pdf_matrix matrix;
    bool is_set;
} transformation;

typedef struct {
    quoin_point at;
    transformation before;
} saved_state;

static struct {
    PDF_ARRAY(color_stack) stacks;
    PDF_ARRAY(saved_state) saves;
    transformation current; /* of the page; forms have no annotations for it to move */
} graphics;

static void add_stack(const char *first_color, quoin_literal_mode mode, bool restores_on_each_page)
{
    *PDF_PUSH(graphics.stacks) =
        (color_stack){pdf_duplicate(first_color), mode, .restores_on_each_page = restores_on_each_page};
}

int32_t pdf_color_stack_count(void)
{
    if (!graphics.stacks.count)
        add_stack(BLACK, QUOIN_LITERAL_DIRECT, true);
    return (int32_t)graphics.stacks.count;
}

int32_t pdf_new_color_stack(const char *first_color, quoin_literal_mode mode, bool restores_on_each_page)
{
    const int32_t number = pdf_color_stack_count();
    add_stack(first_color, mode, restores_on_each_page);
    return number;
}

static color_history *history_of(color_stack *stack)
{
    color_history *history = pdf_current_canvas->is_page ? &stack->of_pages : &stack->of_forms;
    if (!history->count)
        *PDF_PUSH(*history) = pdf_duplicate(stack->first_color);
    return history;
}

static const char *current_color(color_stack *stack)
{
    const color_history *history = history_of(stack);
    return history->items[history->count - 1];
}

static void show_color(color_stack *stack, quoin_point at)
{
    const char *color = current_color(stack);
    if (*color)
        pdf_draw_literal(stack->mode, color, strlen(color), at);
}

void pdf_change_color(int32_t number, pdf_color_command command, const char *color, quoin_point at)
{
    if (number < 0 || number >= pdf_color_stack_count()) {
        pdf_warning("color stack %d is not initialized for use", number);
        return;
    }
    color_stack *stack = &graphics.stacks.items[number];
    color_history *history = history_of(stack);
    if (command == PDF_COLOR_POP && history->count == 1) {
        pdf_warning("pop empty color %s stack %d", pdf_current_canvas->is_page ? "page" : "form", number);
        return;
    }
    if (command == PDF_COLOR_SET || command == PDF_COLOR_POP)
        free(history->items[--history->count]);
    if (command == PDF_COLOR_SET || command == PDF_COLOR_PUSH)
        *PDF_PUSH(*history) = pdf_duplicate(color);
    show_color(stack, at);
}

void pdf_begin_graphics(void)
{
    const bool is_page = pdf_current_canvas->is_page;
    pdf_current_canvas->outer_saves = graphics.saves.count;
    if (is_page)
        graphics.current.is_set = false;
    for (size_t i = 0; i < graphics.stacks.count; i++) {
        color_stack *stack = &graphics.stacks.items[i];
        while (!is_page && stack->of_forms.count)
            free(stack->of_forms.items[--stack->of_forms.count]);
        if (is_page && stack->restores_on_each_page && strcmp(current_color(stack), BLACK) != 0)
            show_color(stack, (quoin_point){0, 0});
    }
}

void pdf_end_graphics(void)
{
    pdf_canvas *canvas = pdf_current_canvas;
    if (graphics.saves.count > canvas->outer_saves)
        pdf_error("Each \\pdfextension save needs a restore in the same box. They are supplied.",
                  "%zu unmatched 'save' after %s shipout", graphics.saves.count - canvas->outer_saves,
                  canvas->is_page ? "page" : "form");
    for (; graphics.saves.count > canvas->outer_saves; graphics.saves.count--)
        pdf_add(&canvas->content, "Q\n");
}

void pdf_save_state(quoin_point at)
{
    *PDF_PUSH(graphics.saves) = (saved_state){at, graphics.current};
    pdf_draw_literal(QUOIN_LITERAL_ORIGIN, "q", 1, at);
}

void pdf_restore_state(quoin_point at)
{
    if (graphics.saves.count == pdf_current_canvas->outer_saves) {
        pdf_warning("'restore' is missing a 'save'");
    } else {
        const saved_state *saved = &graphics.saves.items[--graphics.saves.count];
        if (saved->at.h != at.h || saved->at.v != at.v)
            pdf_warning("misplaced 'restore' by (%lldsp, %lldsp)", (long long)at.h - saved->at.h,
                        (long long)at.v - saved->at.v);
        graphics.current = saved->before;
    }
    pdf_draw_literal(QUOIN_LITERAL_ORIGIN, "Q", 1, at);
}

static bool parse_matrix(const char *text, pdf_matrix *matrix)
{
    double *const parts[] = {&matrix->a, &matrix->b, &matrix->c, &matrix->d};
    for (size_t i = 0; i < 4; i++) {
        char *end = NULL;
        *parts[i] = strtod(text, &end);
        if (end == text)
            return false;
        text = end;
    }
    return true;
}

void pdf_set_matrix(const char *numbers, quoin_point at)
{
    pdf_matrix step, before;
    if (!parse_matrix(numbers, &step)) {
        pdf_warning("unrecognized format of setmatrix: {%s}", numbers);
        return;
    }
    if (pdf_current_canvas->is_page) {
        /* It turns about the current point. */
        step.e = at.h * (1 - step.a) - at.v * step.c;
        step.f = at.v * (1 - step.d) - at.h * step.b;
        pdf_current_matrix(&before);
        graphics.current = (transformation){pdf_multiply(step, before), true};
    }
    pdf_add_format(pdf_begin_literal(QUOIN_LITERAL_ORIGIN, at), "%s 0 0 cm\n", numbers);
}

bool pdf_current_matrix(pdf_matrix *matrix)
{
    *matrix = graphics.current.is_set ? graphics.current.matrix : (pdf_matrix){.a = 1, .d = 1};
    return graphics.current.is_set;
}
