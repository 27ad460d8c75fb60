#include "commands.h"

#include <quoin/font.h>
#include <stdlib.h>
#include <string.h>

#include "actions.h"
#include "destinations.h"
#include "document.h"
#include "forms.h"
#include "graphics.h"
#include "outlines.h"
#include "pages.h"
#include "resources.h"
#include "settings.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum {
    PDFTEX_VERSION = 140 /* whose commands these are */
};

static bool keyword(const char *word)
{
    return pdf_host->scanner->keyword(word);
}

static char *scan_text(void)
{
    return pdf_host->scanner->text(NULL);
}

static int32_t scan_integer(void)
{
    return pdf_host->scanner->integer();
}

static quoin_node new_whatsit(int subtype)
{
    return pdf_host->nodes->make(QUOIN_NODE_WHATSIT, subtype);
}

static void append(quoin_node node)
{
    if (node)
        pdf_host->nodes->append(node);
}

static void scan_data(quoin_node node)
{
    size_t length = 0;
    char *text = pdf_host->scanner->text(&length);
    pdf_host->nodes->set_text(node, pdf_field_id(FIELD_data), text, length);
    free(text);
}

static void report_missing_object(pdf_object object)
{
    pdf_error("No object of the kind that this command takes has that number.",
              "cannot find referenced object %d", object);
}

/* Graphics */

static quoin_literal_mode scan_literal_mode(void)
{
    if (keyword("direct"))
        return QUOIN_LITERAL_DIRECT;
    if (keyword("page"))
        return QUOIN_LITERAL_PAGE;
    if (keyword("text"))
        return QUOIN_LITERAL_TEXT;
    if (keyword("raw"))
        return QUOIN_LITERAL_RAW;
    (void)keyword("origin");
    return QUOIN_LITERAL_ORIGIN;
}

static void scan_literal(void)
{
    const quoin_node node = new_whatsit(QUOIN_WHATSIT_PDF_LITERAL);
    pdf_set_integer(node, FIELD_mode, (int32_t)scan_literal_mode());
    scan_data(node);
    append(node);
}

static void scan_color_stack(void)
{
    static const char *const commands[] = {"set", "push", "pop", "current"};
    int32_t stack = scan_integer(), command = 0;
    if (stack < 0 || stack >= pdf_color_stack_count()) {
        pdf_host->error("Stack 0 is used instead. \\pdffeedback colorstackinit makes a new stack.",
                        "Unknown color stack number %d", stack);
        stack = 0;
    }
    while (command <= PDF_COLOR_CURRENT && !keyword(commands[command]))
        command++;
    if (command > PDF_COLOR_CURRENT) {
        pdf_host->error("The command is left out. Say set, push, pop or current.",
                        "Color stack action is missing");
        return;
    }
    const quoin_node node = new_whatsit(QUOIN_WHATSIT_PDF_COLORSTACK);
    pdf_set_integer(node, FIELD_stack, stack);
    pdf_set_integer(node, FIELD_command, command);
    if (command <= PDF_COLOR_PUSH)
        scan_data(node);
    append(node);
}

static void scan_matrix(void)
{
    const quoin_node node = new_whatsit(QUOIN_WHATSIT_PDF_SETMATRIX);
    scan_data(node);
    append(node);
}

/* Objects */

static bool scan_reservation(pdf_object_kind kind, pdf_object *latest)
{
    if (!keyword("reserveobjnum"))
        return false;
    pdf_host->scanner->optional_space();
    *latest = pdf_new_object_of(kind, NULL);
    return true;
}

static void scan_object(bool immediate)
{
    if (scan_reservation(PDF_KIND_USER, &pdf_latest.object))
        return;
    const bool is_reserved = keyword("useobjnum");
    const pdf_object reserved = is_reserved ? scan_integer() : 0;
    pdf_user_object contents = {.level = -1};
    contents.is_uncompressed = keyword("uncompressed");
    contents.is_stream = keyword("stream");
    contents.attributes = contents.is_stream && keyword("attr") ? scan_text() : NULL;
    contents.is_file = keyword("file");
    contents.data.bytes = pdf_host->scanner->text(&contents.data.length);
    contents.data.capacity = contents.data.length + 1;
    const pdf_object object = pdf_define_user_object(reserved, contents);
    if (!object) {
        pdf_latest.return_value = -1;
        report_missing_object(reserved);
        return;
    }
    pdf_latest.object = object;
    if (immediate)
        pdf_write_resource(object);
}

void pdf_append_reference(pdf_object object)
{
    const quoin_node node = new_whatsit(QUOIN_WHATSIT_PDF_REFOBJ);
    pdf_set_integer(node, FIELD_objnum, object);
    append(node);
}

static void scan_reference(void)
{
    const pdf_object object = scan_integer();
    if (pdf_kind_of(object) == PDF_KIND_USER)
        pdf_append_reference(object);
    else
        report_missing_object(object);
}

/* Navigation */

static void scan_annotation(void)
{
    if (scan_reservation(PDF_KIND_ANNOTATION, &pdf_latest.annotation))
        return;
    const pdf_object object =
        keyword("useobjnum") ? scan_integer() : pdf_new_object_of(PDF_KIND_ANNOTATION, NULL);
    if (pdf_kind_of(object) != PDF_KIND_ANNOTATION)
        report_missing_object(object);
    const quoin_node node = new_whatsit(QUOIN_WHATSIT_PDF_ANNOT);
    pdf_set_integer(node, FIELD_objnum, object);
    pdf_set_extent(node, pdf_host->scanner->rule_extent());
    scan_data(node);
    append(node);
    pdf_latest.annotation = object;
}

static bool is_outside_vertical_mode(const char *command)
{
    if (pdf_host->scanner->mode() != QUOIN_IN_VERTICAL_MODE)
        return true;
    pdf_error("The command is left out. Begin a paragraph first, as \\leavevmode does.",
              "%s cannot be used in vertical mode", command);
    return false;
}

static void scan_link_start(void)
{
    const bool is_allowed = is_outside_vertical_mode("startlink");
    const pdf_object object = pdf_new_object_of(PDF_KIND_ANNOTATION, NULL);
    const quoin_node node = new_whatsit(QUOIN_WHATSIT_PDF_START_LINK);
    pdf_set_integer(node, FIELD_objnum, object);
    pdf_set_extent(node, pdf_host->scanner->rule_extent());
    if (keyword("attr"))
        pdf_give_text(node, FIELD_link_attr, scan_text());
    pdf_host->nodes->set_node(node, pdf_field_id(FIELD_action), pdf_scan_action());
    pdf_latest.link = object;
    if (is_allowed)
        append(node);
    else
        pdf_host->nodes->drop(node);
}

static void scan_link_end(void)
{
    if (is_outside_vertical_mode("\\pdfextension endlink"))
        append(new_whatsit(QUOIN_WHATSIT_PDF_END_LINK));
}

static void scan_link_state(void)
{
    const quoin_node node = new_whatsit(QUOIN_WHATSIT_PDF_LINK_STATE);
    pdf_set_integer(node, FIELD_value, scan_integer());
    append(node);
}

static void scan_destination(void)
{
    append(pdf_scan_destination());
}

static void scan_thread_of(int subtype)
{
    const quoin_node node = new_whatsit(subtype);
    pdf_id id;
    pdf_set_extent(node, pdf_host->scanner->rule_extent());
    if (keyword("attr"))
        pdf_give_text(node, FIELD_thread_attr, scan_text());
    if (!pdf_scan_id(&id)) {
        pdf_host->nodes->drop(node);
        return;
    }
    pdf_set_integer(node, FIELD_named_id, id.name != NULL);
    pdf_give_id(node, FIELD_thread_id, id);
    append(node);
}

static void scan_thread(void)
{
    scan_thread_of(QUOIN_WHATSIT_PDF_THREAD);
}

static void scan_thread_start(void)
{
    scan_thread_of(QUOIN_WHATSIT_PDF_START_THREAD);
}

/* The document's dictionaries */

static void scan_entries(pdf_entries which)
{
    char *text = scan_text();
    pdf_add_document_entries(which, text);
    free(text);
}

static void scan_catalog(void)
{
    scan_entries(PDF_SCRIPT_CATALOG);
    if (keyword("openaction"))
        pdf_set_open_action(pdf_scan_action_object());
}

static void scan_information(void)
{
    scan_entries(PDF_SCRIPT_INFO);
}

static void scan_names(void)
{
    scan_entries(PDF_SCRIPT_NAMES);
}

static void scan_trailer(void)
{
    scan_entries(PDF_SCRIPT_TRAILER);
}

/* Fonts */

int32_t pdf_font_size(int32_t font)
{
    quoin_font_info info = {.size = sizeof info};
    return pdf_host->fonts->describe(font, &info) ? info.at_size : 0;
}

static void scan_map_file(void)
{
    char *request = scan_text();
    pdf_add_map_file(request);
    free(request);
}

static void scan_map_line(void)
{
    char *request = scan_text();
    pdf_add_map_line(request);
    free(request);
}

static void scan_glyph_unicode(void)
{
    char *glyph = scan_text();
    char *unicode = scan_text();
    pdf_set_glyph_unicode(glyph, unicode);
    free(glyph);
    free(unicode);
}

static void scan_font_attributes(void)
{
    const int32_t font = pdf_host->scanner->font();
    char *attributes = scan_text();
    pdf_set_font_attributes(font, attributes);
    free(attributes);
}

static void include_text(int32_t font, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const int followers = *at >= 0xF0 ? 3 : *at >= 0xE0 ? 2 : *at >= 0xC0;
        int32_t character = followers ? *at & 0x3F >> followers : *at;
        at++;
        for (int i = 0; i < followers && (*at & 0xC0) == 0x80; i++)
            character = character << 6 | (*at++ & 0x3F);
        pdf_include_character(font, character);
    }
}

static void scan_included_characters(void)
{
    const int32_t font = pdf_host->scanner->font();
    char *text = scan_text();
    include_text(font, text);
    free(text);
}

/* The commonest come first. One with no function is a whatsit without contents. */
static const struct {
    const char *keyword;
    void (*scan)(void);
    int subtype;
} extensions[] = {
    {"literal", .scan = scan_literal},
    {"colorstack", .scan = scan_color_stack},
    {"dest", .scan = scan_destination},
    {"startlink", .scan = scan_link_start},
    {"endlink", .scan = scan_link_end},
    {"glyphtounicode", .scan = scan_glyph_unicode},
    {"save", .subtype = QUOIN_WHATSIT_PDF_SAVE},
    {"restore", .subtype = QUOIN_WHATSIT_PDF_RESTORE},
    {"setmatrix", .scan = scan_matrix},
    {"refobj", .scan = scan_reference},
    {"annot", .scan = scan_annotation},
    {"outline", .scan = pdf_scan_outline},
    {"linkstate", .scan = scan_link_state},
    {"thread", .scan = scan_thread},
    {"startthread", .scan = scan_thread_start},
    {"endthread", .subtype = QUOIN_WHATSIT_PDF_END_THREAD},
    {"catalog", .scan = scan_catalog},
    {"info", .scan = scan_information},
    {"names", .scan = scan_names},
    {"trailer", .scan = scan_trailer},
    {"mapfile", .scan = scan_map_file},
    {"mapline", .scan = scan_map_line},
    {"fontattr", .scan = scan_font_attributes},
    {"includechars", .scan = scan_included_characters},
};

void pdf_scan_extension(bool immediate)
{
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        if (!keyword(extensions[i].keyword))
            continue;
        if (extensions[i].scan)
            extensions[i].scan();
        else
            append(new_whatsit(extensions[i].subtype));
        return;
    }
    if (keyword("obj"))
        scan_object(immediate);
    else
        pdf_host->error("A keyword such as literal, obj or dest must follow.",
                        "unexpected use of \\pdfextension");
}

/* Feedback */

static int32_t scan_new_color_stack(void)
{
    const bool restores_on_each_page = keyword("page");
    const quoin_literal_mode mode = scan_literal_mode();
    char *first_color = scan_text();
    const int32_t stack = pdf_new_color_stack(first_color, mode, restores_on_each_page);
    free(first_color);
    return stack;
}

static int32_t scan_page_reference(void)
{
    const int32_t page = scan_integer();
    if (page > 0)
        return pdf_page_object(page);
    pdf_error("Pages count from 1.", "invalid page number when asking 'pageref'");
    return 0;
}

static int32_t scan_form_name(void)
{
    const pdf_object object = scan_integer();
    if (!pdf_form_name(object))
        report_missing_object(object);
    return pdf_form_name(object);
}

static bool scan_number_feedback(int32_t *answer)
{
    if (keyword("lastobj"))
        *answer = pdf_latest.object;
    else if (keyword("lastlink"))
        *answer = pdf_latest.link;
    else if (keyword("lastannot"))
        *answer = pdf_latest.annotation;
    else if (keyword("retval"))
        *answer = pdf_latest.return_value;
    else if (keyword("xformname"))
        *answer = scan_form_name();
    else if (keyword("pageref"))
        *answer = scan_page_reference();
    else if (keyword("colorstackinit"))
        *answer = scan_new_color_stack();
    else if (keyword("fontname"))
        *answer = pdf_use_font(pdf_host->scanner->font())->resource;
    else if (keyword("fontobjnum"))
        *answer = pdf_use_font(pdf_host->scanner->font())->object;
    else if (keyword("version"))
        *answer = PDFTEX_VERSION;
    else if (keyword("revision"))
        *answer = 0;
    else
        return false;
    return true;
}

void pdf_scan_feedback(void)
{
    pdf_buffer answer = {0};
    int32_t number = 0;
    if (scan_number_feedback(&number))
        pdf_add_integer(&answer, number);
    else if (keyword("creationdate"))
        pdf_add(&answer, pdf_creation_date());
    else if (keyword("fontsize"))
        pdf_host->scanner->push_dimension(pdf_font_size(pdf_host->scanner->font()));
    else
        pdf_warning("unexpected use of \\pdffeedback");
    if (answer.length)
        pdf_host->scanner->push_text(answer.bytes, answer.length);
    pdf_buffer_free(&answer);
}
