#include "document.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_IDLE_DOCUMENTS = 4,
    MAX_NAME_TREE_NODES = 1 << 16,
};

/* The most recently used first. */
static document *documents;

quoin_status check_reader(document *source, quoin_message *message)
{
    if (!qpdf_has_error(source->reader))
        return QUOIN_DONE;
    return quoin_fail(message, "%s",
                      qpdf_get_error_message_detail(source->reader, qpdf_get_error(source->reader)));
}

static void free_document(document *source)
{
    (void)qpdf_get_error(source->reader); /* an error that was never fetched is printed otherwise */
    qpdf_cleanup(&source->reader);
    free(source->bytes);
    free(source->password);
    free(source->copied);
    free(source);
}

/* The bytes are copied because a document outlives the images that are taken from it. */
static document *parse_document(const quoin_file *file, const char *password, bool *is_locked,
                                quoin_message *message)
{
    document *source = host->allocate(1, sizeof *source);
    source->bytes = memcpy(host->allocate(file->size, 1), file->bytes, file->size);
    source->size = file->size;
    source->password = host->duplicate(password);
    source->reader = qpdf_init();
    qpdf_silence_errors(source->reader);
    qpdf_set_suppress_warnings(source->reader, QPDF_TRUE);
    qpdf_read_memory(source->reader, file->path, source->bytes, source->size, password);
    if (!qpdf_has_error(source->reader))
        return source;
    qpdf_error error = qpdf_get_error(source->reader);
    *is_locked = qpdf_get_error_code(source->reader, error) == qpdf_e_password;
    quoin_fail(message, "%s", qpdf_get_error_message_detail(source->reader, error));
    free_document(source);
    return NULL;
}

static document *take_parsed(const quoin_file *file, const char *password)
{
    for (document **link = &documents; *link; link = &(*link)->next) {
        document *source = *link;
        if (source->size == file->size && strcmp(source->password, password) == 0 &&
            memcmp(source->bytes, file->bytes, file->size) == 0) {
            *link = source->next;
            return source;
        }
    }
    return NULL;
}

document *keep_document(const quoin_file *file, const char *password, bool *is_locked, quoin_message *message)
{
    document *source = take_parsed(file, password);
    if (!source)
        source = parse_document(file, password, is_locked, message);
    if (!source)
        return NULL;
    source->users++;
    source->next = documents;
    documents = source;
    return source;
}

void drop_document(document *source)
{
    source->users--;
    size_t idle = 0;
    for (document **link = &documents; *link; link = &(*link)->next) {
        document *candidate = *link;
        if (candidate->users == 0 && ++idle > MAX_IDLE_DOCUMENTS) {
            *link = candidate->next;
            free_document(candidate);
            return;
        }
    }
}

static copied_object *place_of(const document *source, object_name original)
{
    for (size_t at = (size_t)original.id * 0x9E3779B1U;; at++) {
        copied_object *place = &source->copied[at % source->copied_capacity];
        if (!place->number ||
            (place->original.id == original.id && place->original.generation == original.generation))
            return place;
    }
}

static void grow_copied(document *source)
{
    copied_object *old = source->copied;
    const size_t old_capacity = source->copied_capacity;
    source->copied_capacity = old_capacity ? 2 * old_capacity : 64;
    source->copied = host->allocate(source->copied_capacity, sizeof *old);
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].number)
            *place_of(source, old[i].original) = old[i];
    free(old);
}

copied_object *copy_entry(document *source, object_name original)
{
    if (2 * source->copied_count >= source->copied_capacity)
        grow_copied(source);
    copied_object *place = place_of(source, original);
    source->copied_count += !place->number;
    place->original = original;
    return place;
}

/* Null for what is not a dictionary, which qpdf would count as an error. */
static qpdf_oh value_of(qpdf_data reader, qpdf_oh dictionary, const char *key)
{
    return qpdf_oh_is_dictionary(reader, dictionary) ? qpdf_oh_get_key(reader, dictionary, key)
                                                     : qpdf_oh_new_null(reader);
}

static int length_of(qpdf_data reader, qpdf_oh array)
{
    return qpdf_oh_is_array(reader, array) ? qpdf_oh_get_array_n_items(reader, array) : 0;
}

qpdf_oh inherited_value(qpdf_data reader, qpdf_oh page, const char *key)
{
    qpdf_oh value = value_of(reader, page, key);
    for (int depth = 0;
         depth < MAX_TREE_DEPTH && qpdf_oh_is_null(reader, value) && qpdf_oh_is_dictionary(reader, page);
         depth++) {
        page = value_of(reader, page, "/Parent");
        value = value_of(reader, page, key);
    }
    return value;
}

static bool read_rectangle(qpdf_data reader, qpdf_oh array, double box[4])
{
    double corners[4];
    if (length_of(reader, array) != 4)
        return false;
    for (int i = 0; i < 4; i++)
        if (!qpdf_oh_get_value_as_number(reader, qpdf_oh_get_array_item(reader, array, i), &corners[i]) ||
            !isfinite(corners[i]))
            return false;
    for (int axis = 0; axis < 2; axis++) {
        box[axis] = fmin(corners[axis], corners[axis + 2]);
        box[axis + 2] = fmax(corners[axis], corners[axis + 2]);
    }
    return true;
}

bool find_page_box(qpdf_data reader, qpdf_oh page, quoin_page_box which, double box[4])
{
    const char *own = which == QUOIN_BOX_BLEED  ? "/BleedBox"
                      : which == QUOIN_BOX_TRIM ? "/TrimBox"
                      : which == QUOIN_BOX_ART  ? "/ArtBox"
                                                : NULL;
    return (own && read_rectangle(reader, inherited_value(reader, page, own), box)) ||
           (which != QUOIN_BOX_MEDIA &&
            read_rectangle(reader, inherited_value(reader, page, "/CropBox"), box)) ||
           read_rectangle(reader, inherited_value(reader, page, "/MediaBox"), box);
}

/* 0 if the name is not below `node`. */
static qpdf_oh search_name_tree(qpdf_data reader, qpdf_oh node, const char *name, int depth, int *nodes_left)
{
    const qpdf_oh names = value_of(reader, node, "/Names"), kids = value_of(reader, node, "/Kids");
    for (int i = 0; i + 1 < length_of(reader, names); i += 2) {
        const qpdf_oh key = qpdf_oh_get_array_item(reader, names, i);
        if (qpdf_oh_is_string(reader, key) && strcmp(qpdf_oh_get_utf8_value(reader, key), name) == 0)
            return qpdf_oh_get_array_item(reader, names, i + 1);
    }
    qpdf_oh found = 0;
    for (int i = 0; !found && depth < MAX_TREE_DEPTH && i < length_of(reader, kids) && --*nodes_left > 0; i++)
        found =
            search_name_tree(reader, qpdf_oh_get_array_item(reader, kids, i), name, depth + 1, nodes_left);
    return found;
}

static qpdf_oh find_destination(qpdf_data reader, const char *name)
{
    const qpdf_oh catalog = qpdf_get_root(reader);
    int nodes_left = MAX_NAME_TREE_NODES;
    qpdf_oh found = search_name_tree(reader, value_of(reader, value_of(reader, catalog, "/Names"), "/Dests"),
                                     name, 0, &nodes_left);
    if (!found) {
        char *key = host->allocate(strlen(name) + 2, 1);
        stpcpy(stpcpy(key, "/"), name);
        found = value_of(reader, value_of(reader, catalog, "/Dests"), key);
        free(key);
    }
    return qpdf_oh_is_dictionary(reader, found) ? value_of(reader, found, "/D") : found;
}

int32_t page_of_destination(qpdf_data reader, const char *name)
{
    const qpdf_oh destination = find_destination(reader, name);
    if (length_of(reader, destination) == 0)
        return 0;
    const int index = qpdf_find_page_by_oh(reader, qpdf_oh_get_array_item(reader, destination, 0));
    (void)qpdf_get_error(reader);
    return index + 1;
}
