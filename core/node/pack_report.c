#include "core/node/pack_report.h"

#include <stdlib.h>

#include "core/input/input.h"
#include "core/node/pack.h"
#include "core/page/page.h"
#include "core/registry/callbacks.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "core/report/show_node.h"
#include "core/state/parameters.h"

static void append_to_box(node_ref box, node_ref added)
{
    link_nodes(last_node_of(as_box(box)->list), added);
}

static void add_overfull_rule(node_ref box, scaled excess)
{
    if (dimension_parameter(DIMEN_OVERFULL_RULE) <= 0 || excess <= dimension_parameter(DIMEN_HFUZZ))
        return;
    const node_ref rule = new_rule(RULE_NORMAL);
    as_rule(rule)->width = dimension_parameter(DIMEN_OVERFULL_RULE);
    as_rule(rule)->direction = as_box(box)->direction;
    append_to_box(box, rule);
}

static void call_quality_callback(quality_callback *callback, node_ref box, box_fault fault, int32_t detail)
{
    static const char *const names[] = {"underfull", "loose", "tight", "overfull"};
    const pack_incident incident = {names[fault], detail, box, abs(packing.first_line), current_line()};
    const node_ref added = callback(&incident);
    if (added && type_of(box) == NODE_HLIST)
        append_to_box(box, added);
}

static void print_fault(bool horizontal, box_fault fault, int32_t detail)
{
    static const char *const names[] = {"Underfull", "Loose", "Tight", "Overfull"};
    print_newline();
    print_on_new_line(names[fault]);
    print_text(horizontal ? " \\hbox (" : " \\vbox (");
    if (fault == BOX_OVERFULL) {
        print_scaled(detail);
        print_text(horizontal ? "pt too wide" : "pt too high");
    } else {
        print_format("badness %d", detail);
    }
}

static void print_place(bool horizontal)
{
    if (page.output_active) {
        print_text(") has occurred while \\output is active");
        if (horizontal)
            print_newline();
        return;
    }
    if (packing.first_line == 0)
        print_text(") detected at line ");
    else
        print_format(") in %s at lines %d--",
                     horizontal && packing.first_line > 0 ? "paragraph" : "alignment",
                     abs(packing.first_line));
    print_integer(current_line());
    print_newline();
}

static void journal_fault(bool horizontal, box_fault fault, int32_t detail)
{
    text_buffer text = {0};
    const print_target previous = print_to_text(&text);
    print_fault(horizontal, fault, detail);
    print_text(page.output_active ? ") while making up a page" : ")");
    restore_print_target(previous);
    journal_box_fault(text_buffer_string(&text), page.output_active ? 0 : abs(packing.first_line));
    text_buffer_free(&text);
}

void report_box_fault(node_ref box, box_fault fault, int32_t detail)
{
    const bool horizontal = type_of(box) == NODE_HLIST;
    quality_callback *callback = horizontal ? callbacks.hpack_quality : callbacks.vpack_quality;
    if (callback) {
        call_quality_callback(callback, box, fault, detail);
        return;
    }
    if (horizontal && fault == BOX_OVERFULL)
        add_overfull_rule(box, detail);
    if (journal)
        journal_fault(horizontal, fault, detail);
    print_fault(horizontal, fault, detail);
    print_place(horizontal);
    if (horizontal) {
        show_short_list(as_box(box)->list, NULL_FONT);
        print_newline();
    }
    begin_diagnostic();
    show_box(box);
    end_diagnostic(true);
}
