/* What the files that show nodes share. */
#ifndef QUOIN_REPORT_SHOW_PARTS_H
#define QUOIN_REPORT_SHOW_PARTS_H

#include "core/node/node.h"
#include "core/report/print.h"
#include "core/report/show_node.h"

typedef struct {
    text_buffer prefix; /* the dots and other signs that begin each line */
    int32_t depth_limit, breadth_limit;
    unsigned nesting; /* a whatsit's list adds nothing to the prefix */
} node_display;

void begin_display_line(node_display *display);
/* Shows a list one level down, with `signs` added to the prefix. */
void show_sublist(node_display *display, node_ref first, const char *signs);
/* "(height+depth)xwidth", with * for what is running. */
void print_rule_sizes(scaled width, scaled height, scaled depth);
/* One character as a box display shows it. */
void print_character_code(int32_t character);

void show_math_node(node_display *display, node_ref node);
void show_whatsit(node_display *display, node_ref whatsit);

#endif
