/* A page from \shipout to the back end: its marks in the log, its size, and its place on the paper. */
#include "core/page/ship.h"

#include "core/cli/job.h"
#include "core/node/node.h"
#include "core/page/ship_walk.h"
#include "core/registry/backends.h"
#include "core/registry/callbacks.h"
#include "core/registry/plugins.h"
#include "core/report/error.h"
#include "core/report/journal.h"
#include "core/report/print.h"
#include "core/report/show_node.h"
#include "core/state/assign.h"

enum {
    PAGE_MARK_ROOM = 9
};

ship_state shipping;

static bool is_tracing_output(void)
{
    return integer_parameter(INT_TRACING_OUTPUT) > 0;
}

static void print_page_counts(void)
{
    int last = 9;
    while (last > 0 && integer_parameter(SLOT_COUNTS + last) == 0)
        last--;
    for (int i = 0; i <= last; i++) {
        char text[sizeof "[-2147483648"];
        print_characters(
            text, (size_t)snprintf(text, sizeof text, i ? ".%d" : "[%d", integer_parameter(SLOT_COUNTS + i)));
    }
}

static void open_page_mark(node_ref box)
{
    if (callbacks.start_page_number) {
        callbacks.start_page_number();
        return;
    }
    if (CALLBACK_DISABLED(start_page_number))
        return;
    if (is_tracing_output()) {
        print_on_new_line("");
        print_newline();
        print_text("Completed box being shipped out");
    }
    if (printer.terminal_column > printer.max_print_line - PAGE_MARK_ROOM)
        print_newline();
    else if (printer.terminal_column > 0 || printer.log_column > 0)
        print_character(' ');
    print_page_counts();
    if (is_tracing_output()) {
        print_character(']');
        begin_diagnostic();
        show_box(box);
        end_diagnostic(true);
    }
    flush_terminal();
}

static void close_page_mark(void)
{
    if (callbacks.stop_page_number)
        callbacks.stop_page_number();
    else if (!is_tracing_output() && !CALLBACK_DISABLED(stop_page_number))
        print_character(']');
    flush_terminal();
}

static bool page_is_huge(const box_fields *box)
{
    return box->height > MAX_DIMENSION || box->depth > MAX_DIMENSION ||
           (int64_t)box->height + box->depth + dimension_parameter(DIMEN_VOFFSET) > MAX_DIMENSION ||
           (int64_t)box->width + dimension_parameter(DIMEN_HOFFSET) > MAX_DIMENSION;
}

static void refuse_huge_page(node_ref box)
{
    report_error("The page is taller or wider than \\maxdimen, about 5.75 metres,\n"
                 "so it is left out. Look for a length that has run away.",
                 "Huge page cannot be shipped out");
    if (is_tracing_output())
        return;
    begin_diagnostic();
    print_on_new_line("The following box has been deleted:");
    show_box(box);
    end_diagnostic(true);
}

static bool starts_at_right(quoin_flow flow)
{
    return flow == QUOIN_FLOW_TRT || flow == QUOIN_FLOW_RTT;
}

/* On the side where the flow starts. */
static int64_t side_margin(quoin_flow flow)
{
    return dimension_parameter(starts_at_right(flow) ? DIMEN_PAGE_RIGHT_OFFSET : DIMEN_PAGE_LEFT_OFFSET);
}

static int64_t top_margin(void)
{
    return dimension_parameter(DIMEN_PAGE_TOP_OFFSET);
}

/* \pagewidth or \pageheight, or else room for the box and two margins. */
static scaled paper_size(slot_id given, int64_t content, int64_t margin)
{
    const scaled size = dimension_parameter(given);
    return size > 0 ? size : (scaled)(content + 2 * margin);
}

static quoin_page describe_page(node_ref box, quoin_flow flow)
{
    const int64_t width = as_box(box)->width, total = (int64_t)as_box(box)->height + as_box(box)->depth;
    const bool upright = flow < QUOIN_FLOW_LTL;
    quoin_page page = {
        .number = shipping.pages + 1,
        .width = paper_size(DIMEN_PAGE_WIDTH, upright ? width : total, side_margin(flow)),
        .height = paper_size(DIMEN_PAGE_HEIGHT, upright ? total : width, top_margin()),
        .box = box,
    };
    for (size_t i = 0; i < COUNT_OF(page.counts); i++)
        page.counts[i] = integer_parameter(SLOT_COUNTS + i);
    return page;
}

/* A back end whose origin is not the usual inch from the edges moves the whole page by the difference. */
static quoin_point origin_of_box(const quoin_page *page, const quoin_backend *backend, quoin_flow flow)
{
    const quoin_point origin =
        backend->page_origin ? backend->page_origin() : (quoin_point){ONE_INCH, ONE_INCH};
    const int64_t right = starts_at_right(flow) ? page->width - side_margin(flow) : side_margin(flow);
    const quoin_point corner =
        quoin_point_from((quoin_point){0, page->height}, QUOIN_FLOW_TLT, right + origin.h - ONE_INCH,
                         top_margin() + origin.v - ONE_INCH);
    return quoin_point_from(corner, flow, 0, as_box(page->box)->height);
}

static void ship_page(node_ref box, const quoin_backend *backend)
{
    const quoin_backend *observer = observing_backend();
    const quoin_flow flow = (quoin_flow)(integer_parameter(INT_PAGE_DIRECTION) & DIRECTION_RTT);
    const quoin_page page = describe_page(box, flow);
    if ((int)flow != as_box(box)->direction)
        report_warning("backend",
                       "pagedir differs from bodydir, the output may be placed wrongly on the page");
    if (backend->begin_page)
        backend->begin_page(&page);
    if (observer && observer->begin_page)
        observer->begin_page(&page);
    walk_shipped_box(box, origin_of_box(&page, backend, flow), backend, observer);
    shipping.pages++;
    journal_page(shipping.pages);
    if (observer && observer->end_page)
        observer->end_page(&page);
    if (backend->end_page)
        backend->end_page(&page);
}

void ship_out(node_ref box)
{
    static bool is_busy;
    if (is_busy) {
        report_error(
            "Code that runs while a page is written has tried to ship another.\nThat box is left out.",
            "\\shipout cannot be used while a page is being shipped out");
        free_node(box);
        return;
    }
    ensure_log_is_open();
    commit_output();
    const quoin_backend *backend = require_backend(selected_output());
    is_busy = true;
    run_plugin_callbacks("pre_shipout_filter", &box);
    if (node_is_live(box) && is_box(box)) {
        open_page_mark(box);
        if (page_is_huge(as_box(box)))
            refuse_huge_page(box);
        else
            ship_page(box, backend);
        close_page_mark();
    }
    is_busy = false;
    free_node(box);
}

static void report_no_pages(void)
{
    if (callbacks.stop_run || CALLBACK_DISABLED(stop_run))
        return;
    if (selected_output() == OUTPUT_PDF) {
        report_warning("pdf backend", "no pages of output.");
    } else {
        print_on_new_line("No pages of output.");
        print_newline();
    }
}

void finish_output(bool complete)
{
    const quoin_backend *const listeners[] = {backend_if_loaded(selected_output()), observer_if_loaded()};
    active_walk = NULL;
    if (complete && shipping.pages == 0)
        report_no_pages();
    for (size_t i = 0; i < COUNT_OF(listeners); i++)
        if (listeners[i] && listeners[i]->finish)
            listeners[i]->finish(complete);
    if (complete && callbacks.finish_synctex)
        callbacks.finish_synctex();
    if (!complete && selected_output() == OUTPUT_PDF) {
        print_on_new_line("!  ==> Fatal error occurred, no output PDF file produced!");
        print_newline();
    }
}
