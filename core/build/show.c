/* \showbox, \showlists and \showgroups. */
#include <stdlib.h>

#include "core/build/handlers.h"
#include "core/expand/scan.h"
#include "core/math/build.h"
#include "core/page/page.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/report/print.h"
#include "core/report/show_node.h"
#include "core/state/parameters.h"

/* Modifiers of CMD_XRAY. */
enum {
    SHOW_BOX = 1,
    SHOW_LISTS = 3,
    SHOW_GROUPS
};

static void show_vertical_state(const list_state *list)
{
    print_on_new_line("prevdepth ");
    if (list->prev_depth <= IGNORE_DEPTH)
        print_text("ignored");
    else
        print_scaled(list->prev_depth);
    if (list->prev_graf != 0)
        print_format(", prevgraf %d line%s", list->prev_graf, list->prev_graf == 1 ? "" : "s");
}

static void show_list(const list_state *list)
{
    print_on_new_line("### ");
    print_format("%s entered at line %lld", mode_name(list->mode), llabs(list->line));
    if (list->line < 0)
        print_text(" (\\output routine)");
    if (list == nest) {
        show_current_page();
        if (next_of(list->head))
            print_on_new_line("### recent contributions:");
    }
    show_box(next_of(list->head));
    const long long mode = llabs(list->mode);
    if (mode == MODE_VERTICAL) {
        show_vertical_state(list);
    } else if (mode == MODE_HORIZONTAL) {
        print_on_new_line("spacefactor ");
        print_integer(list->space_factor);
    } else if (mode == MODE_MATH && list->incomplete_fraction) {
        print_text("this will be denominator of:");
        show_box(list->incomplete_fraction);
    }
}

void show_lists(void)
{
    print_on_new_line("");
    print_newline();
    for (size_t depth = nest_depth() + 1; depth-- > 0;)
        show_list(&nest[depth]);
}

static void print_sized_opening(const char *name, box_spec spec)
{
    print_escaped(name);
    print_box_size(spec);
    print_text("{");
}

/* An alignment has a group of its own, and inside it one for the current cell. */
static bool is_cell_group(uint32_t level)
{
    return group_frames[level].alignment.is_cell;
}

static void print_alignment_opening(uint32_t level)
{
    const group_frame *frame = &group_frames[level];
    if (!is_cell_group(level))
        print_sized_opening(frame->alignment.vertical ? "valign" : "halign", frame->alignment.spec);
    else if (level < groups.level && groups.stack[level + 1].code == GROUP_NO_ALIGN)
        print_escaped("cr");
    else
        print_text("align entry");
}

static void print_insert_opening(int32_t class)
{
    print_escaped(class < 0 ? "vadjust" : "insert");
    if (class >= 0)
        print_integer(class);
    print_text("{");
}

static void print_group_opening(uint32_t level)
{
    const group_frame *frame = &group_frames[level];
    switch (groups.stack[level].code) {
    case GROUP_SIMPLE:
        print_text("{");
        break;
    case GROUP_SEMI_SIMPLE:
        print_escaped("begingroup");
        break;
    case GROUP_HBOX:
    case GROUP_ADJUSTED_HBOX:
        print_sized_opening("hbox", frame->box.spec);
        break;
    case GROUP_VBOX:
        print_sized_opening("vbox", frame->box.spec);
        break;
    case GROUP_VTOP:
        print_sized_opening("vtop", frame->box.spec);
        break;
    case GROUP_ALIGN:
        print_alignment_opening(level);
        break;
    case GROUP_NO_ALIGN:
        print_escaped("noalign{");
        break;
    case GROUP_OUTPUT:
        print_escaped("output");
        break;
    case GROUP_DISC:
        print_escaped("discretionary");
        for (int32_t part = 0; part < frame->disc_part; part++)
            print_text("{}");
        print_text("{");
        break;
    case GROUP_INSERT:
        print_insert_opening(frame->insert_class);
        break;
    case GROUP_LOCAL_BOX:
        print_escaped(frame->local_box == BOX_LOCAL_LEFT ? "localleftbox{" : "localrightbox{");
        break;
    default:
        print_math_group_opening(level);
    }
}

void show_groups(void)
{
    print_on_new_line("");
    print_newline();
    for (uint32_t level = groups.level; level > 0; level--) {
        print_on_new_line("### ");
        print_group(level, true);
        print_text(" (");
        print_group_opening(level);
        print_text(")");
    }
    print_on_new_line("### bottom level");
}

static void show_box_register(int32_t number)
{
    print_on_new_line("> \\box");
    print_format("%d=", number);
    if (box_register(number))
        show_box(box_register(number));
    else
        print_text("void");
}

static void run_show(command read)
{
    const int32_t number = read.modifier == SHOW_BOX ? scan_register_number() : 0;
    begin_show();
    begin_diagnostic();
    if (read.modifier == SHOW_BOX)
        show_box_register(number);
    else if (read.modifier == SHOW_LISTS)
        show_lists();
    else
        show_groups();
    end_diagnostic(true);
    finish_show(true);
}

static const primitive show_primitives[] = {
    {"showbox", SET_TEX, CMD_XRAY, SHOW_BOX, .run = run_show},
    {"showlists", SET_TEX, CMD_XRAY, SHOW_LISTS, .run = run_show},
    {"showgroups", SET_ETEX, CMD_XRAY, SHOW_GROUPS, .run = run_show},
};

void setup_show_commands(void)
{
    REGISTER_PRIMITIVES(show_primitives);
}
