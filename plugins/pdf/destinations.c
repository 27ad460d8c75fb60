#include "destinations.h"

#include <stdlib.h>
#include <string.h>

#include "actions.h"
#include "pages.h"
#include "settings.h"

enum {
    TREE_WIDTH = 64
};

/* In the order of a destination node's `dest_type`. */
typedef enum {
    VIEW_XYZ,
    VIEW_FIT,
    VIEW_FIT_H,
    VIEW_FIT_V,
    VIEW_FIT_B,
    VIEW_FIT_BH,
    VIEW_FIT_BV,
    VIEW_FIT_R,
    VIEW_COUNT
} view;

static const struct {
    const char *keyword, *name;
} views[VIEW_COUNT] = {{"xyz", "XYZ"},   {"fit", "Fit"},     {"fith", "FitH"},   {"fitv", "FitV"},
                       {"fitb", "FitB"}, {"fitbh", "FitBH"}, {"fitbv", "FitBV"}, {"fitr", "FitR"}};

static pdf_name_table destinations, structure_destinations;

static pdf_named *find(pdf_id id, bool is_structure)
{
    return pdf_find_named(is_structure ? &structure_destinations : &destinations, id, PDF_KIND_DESTINATION);
}

pdf_object pdf_destination_object(pdf_id id, bool is_structure)
{
    return find(id, is_structure)->object;
}

int64_t pdf_named_destination_count(void)
{
    int64_t count = 0;
    for (size_t i = 0; i < destinations.entries.count; i++)
        count += destinations.entries.items[i].id.name != NULL;
    return count;
}

static view scan_view(void)
{
    /* A keyword comes before those that begin it. */
    static const view order[] = {VIEW_XYZ,   VIEW_FIT_BH, VIEW_FIT_BV, VIEW_FIT_B,
                                 VIEW_FIT_H, VIEW_FIT_V,  VIEW_FIT_R,  VIEW_FIT};
    for (size_t i = 0; i < VIEW_COUNT; i++)
        if (pdf_host->scanner->keyword(views[order[i]].keyword))
            return order[i];
    pdf_error("The whole page is shown. Say xyz, fit, fith, fitv, fitb, fitbh, fitbv or fitr.",
              "destination type missing");
    return VIEW_FIT;
}

quoin_node pdf_scan_destination(void)
{
    const quoin_scanner_api *scan = pdf_host->scanner;
    const pdf_object element = scan->keyword("struct") ? scan->integer() : 0;
    pdf_id id;
    if (!pdf_scan_id(&id))
        return 0;
    const quoin_node node = pdf_host->nodes->make(QUOIN_NODE_WHATSIT, QUOIN_WHATSIT_PDF_DEST);
    const view kind = scan_view();
    pdf_set_integer(node, FIELD_objnum, element);
    pdf_set_integer(node, FIELD_named_id, id.name != NULL);
    pdf_give_id(node, FIELD_dest_id, id);
    pdf_set_integer(node, FIELD_dest_type, (int32_t)kind);
    if (kind == VIEW_XYZ && scan->keyword("zoom"))
        pdf_set_integer(node, FIELD_xyz_zoom, scan->integer());
    scan->optional_space();
    if (kind == VIEW_FIT_R)
        pdf_set_extent(node, scan->rule_extent());
    return node;
}

static void add_view(pdf_buffer *out, quoin_node node, const quoin_place *place)
{
    const int32_t type = pdf_get_integer(node, FIELD_dest_type), zoom = pdf_get_integer(node, FIELD_xyz_zoom);
    const view kind = type >= 0 && type < VIEW_COUNT ? (view)type : VIEW_FIT;
    pdf_add_format(out, " /%s", views[kind].name);
    if (kind == VIEW_FIT_R) {
        const pdf_area area = pdf_area_at(place, pdf_get_extent(node), pdf_number(PDF_DESTINATION_MARGIN));
        pdf_add_area(out, &area);
        return;
    }
    const pdf_area point = pdf_area_at(place, (quoin_extent){0}, 0);
    double bounds[4];
    pdf_area_bounds(&point, bounds);
    if (kind == VIEW_XYZ || kind == VIEW_FIT_V || kind == VIEW_FIT_BV)
        pdf_add_length(out, bounds[0]);
    if (kind == VIEW_XYZ || kind == VIEW_FIT_H || kind == VIEW_FIT_BH)
        pdf_add_length(out, bounds[1]);
    if (kind == VIEW_XYZ)
        pdf_add(out, zoom ? " " : " null");
    if (kind == VIEW_XYZ && zoom)
        pdf_add_fixed(out, zoom, 3);
}

void pdf_place_destination(quoin_node node, const quoin_place *place)
{
    if (place->in_leaders)
        return;
    if (!pdf_current_canvas->is_page) {
        pdf_error("Only a page can have them, so this one is left out.",
                  "destinations cannot be inside an xform");
        return;
    }
    const pdf_object element = pdf_get_integer(node, FIELD_objnum);
    const pdf_id id = pdf_get_id(node, FIELD_dest_id, pdf_get_integer(node, FIELD_named_id));
    pdf_named *entry = find(id, element > 0);
    if (entry->is_placed && id.name) {
        pdf_warning("ignoring duplicate destination with the name '%s'", id.name);
    } else if (entry->is_placed) {
        pdf_warning("ignoring duplicate destination with the num '%d'", id.number);
    } else {
        const bool in_dictionary = id.name && element <= 0;
        pdf_buffer body = {0};
        entry->is_placed = true;
        pdf_add(&body, in_dictionary ? "<< /D [" : "[");
        pdf_add_reference(&body, NULL, element > 0 ? element : pdf_current_page_object());
        add_view(&body, node, place);
        pdf_add(&body, in_dictionary ? " ] >>" : " ]");
        pdf_write_object(entry->object, &body);
    }
    free(id.name);
}

static void place_missing(const pdf_name_table *table, const char *what)
{
    for (size_t i = 0; i < table->entries.count; i++) {
        const pdf_named *entry = &table->entries.items[i];
        if (entry->is_placed)
            continue;
        if (entry->id.name)
            pdf_warning("unreferenced %s with name '%s'", what, entry->id.name);
        else
            pdf_warning("unreferenced %s with num '%d'", what, entry->id.number);
        pdf_buffer body = {0};
        pdf_add_format(&body, "[ %d 0 R /Fit ]", pdf_page_object(1));
        pdf_write_object(entry->object, &body);
    }
}

/* The name tree */

/* A destination, or a node of the tree with the first and last names below it. */
typedef struct {
    const char *first, *last;
    pdf_object object;
} branch;

static bool is_octal(char digit)
{
    return digit >= '0' && digit <= '7';
}

/* The next byte that a string's text stands for, or -1 at its end. */
static int next_byte(const char **text)
{
    static const char letters[] = "nrtbf", controls[] = "\n\r\t\b\f";
    const char *at = *text;
    if (!*at)
        return -1;
    int byte = (unsigned char)*at++;
    if (byte == '\\' && is_octal(*at)) {
        byte = 0;
        for (int i = 0; i < 3 && is_octal(*at); i++)
            byte = (8 * byte + *at++ - '0') & 0xFF;
    } else if (byte == '\\' && *at) {
        const char *letter = strchr(letters, *at);
        byte = (unsigned char)(letter ? controls[letter - letters] : *at);
        at++;
    }
    *text = at;
    return byte;
}

/* Readers search the tree by the bytes of the names, not by their spelling. */
static int compare_branches(const void *left, const void *right)
{
    const branch *const a = left, *const b = right;
    for (const char *one = a->first, *other = b->first;;) {
        const int byte = next_byte(&one), difference = byte - next_byte(&other);
        if (difference || byte < 0)
            return difference ? difference : a->object - b->object;
    }
}

static branch write_tree_node(const branch *below, size_t count, bool is_leaf, bool is_root)
{
    const branch node = {below[0].first, below[count - 1].last, pdf_new_object()};
    pdf_buffer body = {0};
    pdf_add(&body, is_leaf ? "<< /Names [" : "<< /Kids [");
    for (size_t i = 0; i < count; i++) {
        if (is_leaf) {
            pdf_add_byte(&body, ' ');
            pdf_add_user_string(&body, below[i].first);
        }
        pdf_add_reference(&body, NULL, below[i].object);
    }
    if (!is_root) {
        pdf_add(&body, " ] /Limits [ ");
        pdf_add_user_string(&body, node.first);
        pdf_add_user_string(&body, node.last);
    }
    pdf_add(&body, " ] >>");
    pdf_write_object(node.object, &body);
    return node;
}

static pdf_object write_tree(branch *level, size_t count)
{
    qsort(level, count, sizeof *level, compare_branches);
    for (bool is_leaf = true; is_leaf || count > 1; is_leaf = false) {
        size_t above = 0;
        for (size_t at = 0; at < count; at += TREE_WIDTH)
            level[above++] = write_tree_node(level + at, count - at < TREE_WIDTH ? count - at : TREE_WIDTH,
                                             is_leaf, count <= TREE_WIDTH);
        count = above;
    }
    return level[0].object;
}

pdf_object pdf_finish_destinations(void)
{
    place_missing(&destinations, "destination");
    place_missing(&structure_destinations, "structure destination");
    PDF_ARRAY(branch) named = {0};
    for (size_t i = 0; i < destinations.entries.count; i++) {
        const pdf_named *entry = &destinations.entries.items[i];
        if (entry->id.name)
            *PDF_PUSH(named) = (branch){entry->id.name, entry->id.name, entry->object};
    }
    const pdf_object root = named.count ? write_tree(named.items, named.count) : 0;
    free(named.items);
    return root;
}
