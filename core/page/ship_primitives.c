/* The primitives that speak to a back end, and those of saved boxes, images and positions. */
#include <stdlib.h>

#include "core/build/box.h"
#include "core/build/nest.h"
#include "core/expand/scan.h"
#include "core/page/ship.h"
#include "core/registry/backends.h"
#include "core/registry/host_scanner.h"
#include "core/registry/primitives.h"
#include "core/report/error.h"
#include "core/state/parameters.h"

enum {
    NORMAL_SAVE_POS = 3,
    LAST_BOX_RESOURCE = 7,
    LAST_IMAGE_RESOURCE,
    LAST_IMAGE_PAGES,
    LAST_X_POSITION,
    LAST_Y_POSITION,
    FEEDBACK_DVI = 31,
    FEEDBACK_PDF,
    VARIABLE_DVI,
    VARIABLE_PDF
};

static const quoin_backend *selected_backend(void)
{
    return require_backend(selected_output());
}

/* An extension for the other kind of output does nothing, and leaves what follows it alone. */
static void run_extension(command self, bool immediate)
{
    const output_kind kind = self.modifier == EXTENSION_PDF ? OUTPUT_PDF : OUTPUT_DVI;
    if (kind == selected_output() && selected_backend()->extension)
        selected_backend()->extension(immediate);
}

static void expand_variable(command self)
{
    const output_kind kind = self.modifier == VARIABLE_PDF ? OUTPUT_PDF : OUTPUT_DVI;
    const quoin_backend *backend = require_backend(kind);
    if (backend->variable)
        backend->variable();
    else
        report_warning(kind == OUTPUT_PDF ? "pdf backend" : "dvi backend", "unexpected use of \\%svariable",
                       output_name(kind));
}

static void expand_feedback(command self)
{
    const output_kind kind = self.modifier == FEEDBACK_PDF ? OUTPUT_PDF : OUTPUT_DVI;
    if (kind != selected_output() || !selected_backend()->feedback) {
        report_error("The back end that \\outputmode selects does not answer this.",
                     "unexpected use of \\%sfeedback", output_name(kind));
        return;
    }
    const cs_id outer = set_scanning_primitive(command_cs(self));
    selected_backend()->feedback();
    set_scanning_primitive(outer);
}

/* Resources */

node_ref new_resource_rule(quoin_rule_kind kind, const quoin_resource *resource)
{
    const node_ref node = new_rule(kind == QUOIN_DRAW_IMAGE ? RULE_IMAGE : RULE_BOX);
    rule_fields *rule = as_rule(node);
    rule->width = resource->extent.width;
    rule->height = resource->extent.height;
    rule->depth = resource->extent.depth;
    rule->index = resource->index;
    rule->transform = resource->transform;
    return node;
}

static bool find_resource(quoin_rule_kind kind, int32_t number, quoin_extent wanted, quoin_resource *found)
{
    const quoin_backend *backend = selected_backend();
    return backend->find_resource && backend->find_resource(kind, number, wanted, found);
}

bool find_box_resource(int32_t number, quoin_resource *found)
{
    return find_resource(QUOIN_DRAW_BOX, number, (quoin_extent){QUOIN_RUNNING, QUOIN_RUNNING, QUOIN_RUNNING},
                         found);
}

node_ref new_box_resource_rule(int32_t number, quoin_extent wanted)
{
    quoin_resource found;
    return find_resource(QUOIN_DRAW_BOX, number, wanted, &found) ? new_resource_rule(QUOIN_DRAW_BOX, &found)
                                                                 : NO_NODE;
}

int32_t save_box_resource(const quoin_box_request *request)
{
    const quoin_backend *backend = selected_backend();
    quoin_resource saved;
    if (!node_is_live(request->box) || !is_box(request->box)) {
        report_error("Only a register that holds a box can be saved as a resource.",
                     "error:  (pdf backend): xforms cannot be used with a void box");
        return 0;
    }
    if (!backend->save_box) {
        report_error("The box is left out.", "The %s back end has no box resources",
                     output_name(selected_output()));
        free_node(request->box);
        return 0;
    }
    if (!backend->save_box(request, &saved))
        return 0;
    return shipping.last_box_resource = saved.number;
}

static const char *scan_optional_text(const char *keyword, command self, text_buffer *text)
{
    if (!scan_keyword(keyword))
        return NULL;
    scan_expanded_text(command_cs(self), text);
    return text_buffer_string(text);
}

static void scan_box_resource(command self, bool immediate)
{
    text_buffer attributes = {0}, resources = {0};
    quoin_box_request request = {.immediate = immediate};
    request.type = scan_keyword("type") ? scan_integer() : 0;
    request.attributes = scan_optional_text("attr", self, &attributes);
    request.resources = scan_optional_text("resources", self, &resources);
    request.margin = scan_keyword("margin") ? scan_integer() : QUOIN_RUNNING;
    request.box = exchange_box_register(scan_register_number(), NO_NODE);
    save_box_resource(&request);
    text_buffer_free(&attributes);
    text_buffer_free(&resources);
}

static void scan_image_resource(bool immediate)
{
    quoin_resource saved;
    if (selected_backend()->save_image(immediate, &saved)) {
        shipping.last_image_resource = saved.number;
        shipping.last_image_pages = saved.pages;
    }
}

static void use_resource(quoin_rule_kind kind)
{
    const quoin_extent wanted = scan_rule_extent();
    const bool keeps_open = kind == QUOIN_DRAW_IMAGE && scan_keyword("keepopen");
    const int32_t number = scan_integer();
    if (keeps_open && selected_backend()->keep_image_open)
        selected_backend()->keep_image_open(number);
    quoin_resource found;
    if (find_resource(kind, number, wanted, &found))
        append_node(new_resource_rule(kind, &found));
    else
        report_error("No resource of that kind was saved under this number, so nothing is shown.",
                     "error:  (pdf backend): cannot find referenced object %d", number);
}

/* With a back end that has no resources their primitives do nothing. */
static bool run_output_command(command self, bool immediate)
{
    switch (self.modifier) {
    case EXTENSION_DVI:
    case EXTENSION_PDF:
        run_extension(self, immediate);
        return true;
    case EXTENSION_SAVE_BOX:
        if (selected_backend()->save_box)
            scan_box_resource(self, immediate);
        return true;
    case EXTENSION_SAVE_IMAGE:
        if (selected_backend()->save_image)
            scan_image_resource(immediate);
        return true;
    case EXTENSION_USE_BOX:
    case EXTENSION_USE_IMAGE:
        if (selected_backend()->find_resource)
            use_resource(self.modifier == EXTENSION_USE_BOX ? QUOIN_DRAW_BOX : QUOIN_DRAW_IMAGE);
        return true;
    default:
        return false;
    }
}

static bool run_as_owner(command self, bool immediate)
{
    const cs_id outer = set_scanning_primitive(command_cs(self));
    const bool is_known = run_output_command(self, immediate);
    set_scanning_primitive(outer);
    return is_known;
}

bool run_immediate_output_command(command read)
{
    return read.code == CMD_EXTENSION && run_as_owner(read, true);
}

static void run_plainly(command self)
{
    run_as_owner(self, false);
}

static void save_position(command self)
{
    (void)self;
    append_node(new_whatsit(WHATSIT_SAVE_POS));
}

static quantity fetch_last(command self)
{
    switch (self.modifier) {
    case LAST_BOX_RESOURCE:
        return integer_quantity(shipping.last_box_resource);
    case LAST_IMAGE_RESOURCE:
        return integer_quantity(shipping.last_image_resource);
    case LAST_IMAGE_PAGES:
        return integer_quantity(shipping.last_image_pages);
    case LAST_X_POSITION:
        return integer_quantity(shipping.last_saved.h);
    default:
        return integer_quantity(shipping.last_saved.v);
    }
}

static const primitive primitives[] = {
    {"pdfextension", SET_LUATEX, CMD_EXTENSION, EXTENSION_PDF, .run = run_plainly},
    {"dviextension", SET_LUATEX, CMD_EXTENSION, EXTENSION_DVI, .run = run_plainly},
    {"pdfvariable", SET_LUATEX, CMD_VARIABLE, VARIABLE_PDF, .run = expand_variable},
    {"dvivariable", SET_LUATEX, CMD_VARIABLE, VARIABLE_DVI, .run = expand_variable},
    {"pdffeedback", SET_LUATEX, CMD_FEEDBACK, FEEDBACK_PDF, .run = expand_feedback},
    {"dvifeedback", SET_LUATEX, CMD_FEEDBACK, FEEDBACK_DVI, .run = expand_feedback},
    {"saveboxresource", SET_LUATEX, CMD_EXTENSION, EXTENSION_SAVE_BOX, .run = run_plainly},
    {"useboxresource", SET_LUATEX, CMD_EXTENSION, EXTENSION_USE_BOX, .run = run_plainly},
    {"saveimageresource", SET_LUATEX, CMD_EXTENSION, EXTENSION_SAVE_IMAGE, .run = run_plainly},
    {"useimageresource", SET_LUATEX, CMD_EXTENSION, EXTENSION_USE_IMAGE, .run = run_plainly},
    {"savepos", SET_LUATEX, CMD_NORMAL, NORMAL_SAVE_POS, .run = save_position},
    {"lastsavedboxresourceindex", SET_LUATEX, CMD_LAST_ITEM, LAST_BOX_RESOURCE, .fetch = fetch_last},
    {"lastsavedimageresourceindex", SET_LUATEX, CMD_LAST_ITEM, LAST_IMAGE_RESOURCE, .fetch = fetch_last},
    {"lastsavedimageresourcepages", SET_LUATEX, CMD_LAST_ITEM, LAST_IMAGE_PAGES, .fetch = fetch_last},
    {"lastxpos", SET_LUATEX, CMD_LAST_ITEM, LAST_X_POSITION, .fetch = fetch_last},
    {"lastypos", SET_LUATEX, CMD_LAST_ITEM, LAST_Y_POSITION, .fetch = fetch_last},
};

static void set_up(void)
{
    REGISTER_PRIMITIVES(primitives);
    set_up_kept_bytes();
}

const subsystem ship_subsystem = {.setup = set_up};
