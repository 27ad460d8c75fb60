/* What the engine does for a back end: <quoin/backend.h>. */
#include <inttypes.h>

#include "core/input/files.h"
#include "core/input/sources.h"
#include "core/node/node.h"
#include "core/page/ship.h"
#include "core/page/ship_walk.h"
#include "core/registry/backends.h"
#include "core/registry/callbacks.h"
#include "core/registry/host.h"
#include "core/report/print.h"

static void commit(void)
{
    commit_output();
    (void)require_backend(selected_output());
}

static void walk_resource(uint32_t box, quoin_point origin)
{
    if (node_is_live(box) && is_box(box))
        walk_shipped_box(box, origin, require_backend(selected_output()), NULL);
}

static int32_t pages_shipped(void)
{
    return shipping.pages;
}

static void finish_pdfpage(bool is_page)
{
    if (callbacks.finish_pdfpage)
        callbacks.finish_pdfpage(is_page);
}

static void finish_pdffile(void)
{
    if (callbacks.finish_pdffile)
        callbacks.finish_pdffile();
}

static int32_t page_order_index(int32_t page)
{
    return callbacks.page_order_index ? callbacks.page_order_index(page) : 0;
}

static void process_rule(const quoin_placed_rule *rule)
{
    if (callbacks.process_rule && node_is_live(rule->node))
        callbacks.process_rule(rule->node, rule->width, rule->height);
}

static char *process_pdf_image_content(const char *content, size_t *length)
{
    if (!callbacks.process_pdf_image_content)
        return NULL;
    const callback_text answer = callbacks.process_pdf_image_content(content, *length);
    if (answer.bytes)
        *length = answer.length;
    return answer.bytes;
}

static void report_output(const char *file_name, int32_t pages, uint64_t bytes)
{
    if (callbacks.stop_run || CALLBACK_DISABLED(stop_run))
        return;
    print_on_new_line("Output written on ");
    print_text(name_in_output_directory(file_name));
    print_format(" (%d page%s, %" PRIu64 " bytes).", pages, pages == 1 ? "" : "s", bytes);
    print_newline();
}

static quoin_origin origin_of(uint32_t node)
{
    return node_is_live(node) ? (quoin_origin){node_at(node)->source_file, node_at(node)->source_line}
                              : (quoin_origin){0};
}

const quoin_backends_api host_backends_api = {
    .size = sizeof host_backends_api,
    .is_selected = backend_is_selected,
    .commit = commit,
    .walk_box = walk_resource,
    .place = current_place,
    .pages_shipped = pages_shipped,
    .new_resource_rule = new_resource_rule,
    .finish_pdfpage = finish_pdfpage,
    .finish_pdffile = finish_pdffile,
    .page_order_index = page_order_index,
    .process_rule = process_rule,
    .process_pdf_image_content = process_pdf_image_content,
    .report_output = report_output,
    .origin_of = origin_of,
    .input_path = path_of_file_number,
};
