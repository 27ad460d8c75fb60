/* \tracingparagraphs. */
#include "core/paragraph/breaker.h"

#include "core/report/print.h"
#include "core/report/show_node.h"
#include "core/state/arithmetic.h"

static void trace_text_up_to(breaker *self, node_ref node)
{
    if (self->last_traced == node)
        return;
    print_on_new_line("");
    const node_ref first = next_of(self->last_traced);
    self->traced_font =
        node ? show_short_range(first, node, self->traced_font) : show_short_list(first, self->traced_font);
    self->last_traced = node;
}

static const char *break_name(node_ref node)
{
    if (!node)
        return "par";
    switch (type_of(node)) {
    case NODE_PENALTY:
        return "penalty";
    case NODE_DISC:
        return "discretionary";
    case NODE_KERN:
        return "kern";
    default:
        return "math";
    }
}

void trace_feasible_break(breaker *self, const break_place *place, break_id from, int32_t badness,
                          const int64_t *demerits)
{
    trace_text_up_to(self, place->node);
    print_on_new_line("@");
    if (type_of(place->node) != NODE_GLUE)
        print_escaped(break_name(place->node));
    print_format(" via @%u b=", from);
    if (badness > INFINITE_BADNESS)
        print_text("*");
    else
        print_integer(badness);
    print_format(" p=%d d=", place->penalty);
    if (demerits)
        print_integer(*demerits);
    else
        print_text("*");
}

void trace_breakpoint(const breaker *self, break_id id)
{
    const breakpoint *point = &self->breaks[id];
    print_on_new_line("@@");
    print_format("%u: line %d.%d%s t=%d", id, point->line - 1, (int)point->fit,
                 point->is_hyphenated ? "-" : "", point->demerits);
    if (self->fits_last_line) {
        print_text(" s=");
        print_scaled(point->shortfall);
        print_text(point->node ? " g=" : " a=");
        print_scaled(point->glue);
    }
    print_format(" -> @%u", point->previous);
}
