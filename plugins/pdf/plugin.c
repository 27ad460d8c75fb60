/* The PDF back end's descriptor, and what it does with each thing that ship-out reports. */
#include <string.h>

#include "annotations.h"
#include "bindings/libraries.h"
#include "commands.h"
#include "destinations.h"
#include "document.h"
#include "forms.h"
#include "graphics.h"
#include "images.h"
#include "pages.h"
#include "resources.h"
#include "settings.h"
#include "threads.h"

static quoin_point page_origin(void)
{
    return (quoin_point){pdf_number(PDF_H_ORIGIN), pdf_number(PDF_V_ORIGIN)};
}

static void enter_box(const quoin_place *place)
{
    if (!pdf_current_canvas->is_page)
        return;
    if (place->vertical)
        pdf_continue_thread(place);
    else
        pdf_continue_links(place);
}

static void draw_rule(const quoin_placed_rule *rule)
{
    if (rule->kind == QUOIN_DRAW_BOX)
        pdf_draw_form(rule);
    else if (rule->kind == QUOIN_DRAW_IMAGE)
        pdf_draw_image(rule);
    else
        pdf_draw_rule(rule);
}

static void draw_literal(quoin_literal_mode mode, const char *text, size_t length, const quoin_place *place)
{
    pdf_draw_literal(mode, text, length, place->at);
}

static bool skip_prefix(const char **text, size_t *length, const char *prefix)
{
    const size_t size = strlen(prefix);
    if (*length < size || memcmp(*text, prefix, size) != 0)
        return false;
    *text += size;
    *length -= size;
    return true;
}

/* A special that starts with "pdf:" is a literal; any other is for another back end. */
static void draw_special(const char *text, size_t length, const quoin_place *place)
{
    static const char *const modes[] = {"origin:", "page:", "direct:", "raw:", "text:"};
    if (!skip_prefix(&text, &length, "pdf:") && !skip_prefix(&text, &length, "PDF:")) {
        if (!skip_prefix(&text, &length, "src:") && !skip_prefix(&text, &length, "SRC:"))
            pdf_host->print_on_new_line(QUOIN_TO_BOTH, "Non-PDF special ignored!");
        return;
    }
    int mode = QUOIN_LITERAL_TEXT;
    while (mode >= 0 && !skip_prefix(&text, &length, modes[mode]))
        mode--;
    draw_literal(mode < 0 ? QUOIN_LITERAL_ORIGIN : (quoin_literal_mode)mode, text, length, place);
}

static void draw_whatsit(uint32_t node, int32_t subtype, const quoin_place *place)
{
    switch (subtype) {
    case QUOIN_WHATSIT_PDF_LITERAL: {
        size_t length = 0;
        const char *text = pdf_get_text(node, FIELD_data, &length);
        draw_literal((quoin_literal_mode)pdf_get_integer(node, FIELD_mode), text, length, place);
        break;
    }
    case QUOIN_WHATSIT_PDF_COLORSTACK:
        pdf_change_color(pdf_get_integer(node, FIELD_stack),
                         (pdf_color_command)pdf_get_integer(node, FIELD_command),
                         pdf_get_text(node, FIELD_data, NULL), place->at);
        break;
    case QUOIN_WHATSIT_PDF_SETMATRIX:
        pdf_set_matrix(pdf_get_text(node, FIELD_data, NULL), place->at);
        break;
    case QUOIN_WHATSIT_PDF_SAVE:
        pdf_save_state(place->at);
        break;
    case QUOIN_WHATSIT_PDF_RESTORE:
        pdf_restore_state(place->at);
        break;
    case QUOIN_WHATSIT_PDF_REFOBJ:
        pdf_request_object(pdf_get_integer(node, FIELD_objnum));
        break;
    case QUOIN_WHATSIT_PDF_ANNOT:
        pdf_place_annotation(node, place);
        break;
    case QUOIN_WHATSIT_PDF_START_LINK:
        pdf_start_link(node, place);
        break;
    case QUOIN_WHATSIT_PDF_END_LINK:
        pdf_end_link(place);
        break;
    case QUOIN_WHATSIT_PDF_LINK_STATE:
        pdf_pause_links(pdf_get_integer(node, FIELD_value) == 1);
        break;
    case QUOIN_WHATSIT_PDF_DEST:
        pdf_place_destination(node, place);
        break;
    case QUOIN_WHATSIT_PDF_THREAD:
    case QUOIN_WHATSIT_PDF_START_THREAD:
        pdf_place_thread(node, place, subtype == QUOIN_WHATSIT_PDF_START_THREAD);
        break;
    case QUOIN_WHATSIT_PDF_END_THREAD:
        pdf_end_thread(place);
        break;
    default:
        break;
    }
}

static bool describe_image(const pdf_image *image, quoin_extent wanted, quoin_resource *found)
{
    if (image)
        pdf_describe_image(image, wanted, found);
    return image != NULL;
}

static bool find_resource(quoin_rule_kind kind, int32_t number, quoin_extent wanted, quoin_resource *found)
{
    return kind == QUOIN_DRAW_IMAGE ? describe_image(pdf_record_of(number, PDF_KIND_IMAGE), wanted, found)
                                    : pdf_find_form(number, wanted, found);
}

static bool resource_at(quoin_rule_kind kind, int32_t index, quoin_resource *found)
{
    const quoin_extent running = {QUOIN_RUNNING, QUOIN_RUNNING, QUOIN_RUNNING};
    return kind == QUOIN_DRAW_IMAGE ? describe_image(pdf_image_at(index), running, found)
                                    : pdf_find_form(index, running, found);
}

static void keep_image_open(int32_t number)
{
    pdf_image *image = pdf_record_of(number, PDF_KIND_IMAGE);
    if (image)
        image->keeps_open = true;
}

static int64_t count(const char *name)
{
    return strcmp(name, "pdf_dest_names_ptr") == 0 ? pdf_named_destination_count() : pdf_file_count(name);
}

const quoin_backend pdf_backend = {
    .size = sizeof pdf_backend,
    .page_origin = page_origin,
    .begin_page = pdf_begin_page,
    .end_page = pdf_end_page,
    .finish = pdf_finish_document,
    .enter_box = enter_box,
    .glyphs = pdf_draw_glyphs,
    .rule = draw_rule,
    .special = draw_special,
    .literal = draw_literal,
    .whatsit = draw_whatsit,
    .extension = pdf_scan_extension,
    .variable = pdf_scan_variable,
    .feedback = pdf_scan_feedback,
    .save_box = pdf_save_form,
    .save_image = pdf_scan_image,
    .find_resource = find_resource,
    .resource_at = resource_at,
    .count = count,
    .keep_image_open = keep_image_open,
};

static const quoin_lua_library pdf_library = {sizeof pdf_library, pdf_open_pdf_library};
static const quoin_lua_library img_library = {sizeof img_library, pdf_open_img_library};

static const quoin_provision provides[] = {
    {QUOIN_BACKEND, "pdf", &pdf_backend},
    {QUOIN_LUA_LIBRARY, "pdf", &pdf_library},
    {QUOIN_LUA_LIBRARY, "img", &img_library},
    {0},
};

static quoin_status init(const quoin_host *host, quoin_message *message)
{
    (void)message;
    pdf_host = host;
    return QUOIN_DONE;
}

QUOIN_PLUGIN(.name = "pdf", .version = QUOIN_VERSION, .provides = provides, .init = init);
