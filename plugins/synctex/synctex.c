/* SyncTeX: observes the pages and writes down which line of which file each box, word and space came from,
 * so that editors and viewers can jump between the two. synctex(5) describes the file. */
#include <errno.h>
#include <fcntl.h>
#include <quoin/files.h>
#include <quoin/host.h>
#include <quoin/node.h>
#include <quoin/scanner.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define BUSY_SUFFIX ".synctex(busy)"

enum {
    KEEPS_PLAIN_NAME = 2, /* a bit of \synctex: compress, but do not say so in the name */
    FONT_KERN = 0,
    MAX_RECORD = 160
};

static const quoin_host *host;

static struct {
    gzFile file;
    char *busy_path; /* readers must not find a file that is half written */
    int folder;      /* where that path starts, which Lua may have left since */
    const char *suffix;
    bool has_failed;
    int32_t inputs_listed, page_height;
    size_t record_count, since_anchor;
    bool is_in_word;
    quoin_field head, kern;
} synctex;

static void put_text(const char *text)
{
    const size_t length = strlen(text);
    gzwrite(synctex.file, text, (unsigned)length); /* closing the file tells of any failure */
    synctex.since_anchor += length;
}

QUOIN_PRINTF_LIKE(1, 2) static void put_format(const char *pattern, ...)
{
    char text[MAX_RECORD];
    va_list arguments;
    va_start(arguments, pattern);
    (void)vsnprintf(text, sizeof text, pattern, arguments);
    va_end(arguments);
    put_text(text);
}

/* Says how many bytes have gone by since the last, for readers that skip pages. */
static void put_anchor(void)
{
    const size_t distance = synctex.since_anchor;
    synctex.since_anchor = 0;
    put_format("!%zu\n", distance);
    synctex.record_count++;
}

static char *joined(const char *start, size_t length, const char *end)
{
    char *text = host->allocate(length + strlen(end) + 1, 1);
    memcpy(text, start, length);
    memcpy(text + length, end, strlen(end) + 1);
    return text;
}

static void list_new_inputs(void)
{
    const char *path;
    while ((path = host->backends->input_path(synctex.inputs_listed + 1))) {
        char *folder = *path == '/' ? NULL : getcwd(NULL, 0);
        put_format("Input:%d:", ++synctex.inputs_listed);
        if (folder) {
            put_text(folder);
            put_text("/");
        }
        put_text(path);
        put_text("\n");
        free(folder);
    }
}

static int32_t engine_number(const char *name)
{
    return host->scanner->number_of(host->scanner->find_parameter(name));
}

static void give_up(const char *cause)
{
    host->warning("synctex", "%s", cause);
    synctex.has_failed = true;
}

static void open_file(void)
{
    const int32_t setting = engine_number("synctex");
    quoin_message message;
    char *name = joined(host->job_name(), strlen(host->job_name()), BUSY_SUFFIX);
    FILE *created = host->files->create(name, &synctex.busy_path, &message);
    free(name);
    if (!created) {
        give_up(message.text);
        return;
    }
    synctex.folder = open(".", O_PATH | O_CLOEXEC);
    synctex.file = gzdopen(dup(fileno(created)), setting < 0 ? "wT" : "w1");
    (void)fclose(created);
    if (!synctex.file) {
        give_up(strerror(errno));
        return;
    }
    synctex.suffix = setting < 0 || setting & KEEPS_PLAIN_NAME ? ".synctex" : ".synctex.gz";
    synctex.head = host->nodes->find_field("head");
    synctex.kern = host->nodes->find_field("kern");
    put_text("SyncTeX Version:1\n");
    list_new_inputs();
    put_format("Output:%s\nMagnification:1000\nUnit:1\nX Offset:0\nY Offset:0\nContent:\n",
               engine_number("outputmode") > 0 ? "pdf" : "dvi");
}

/* Records */

/* Begins a record, with its place counted from the top left corner of the page. */
static void put_record(char kind, quoin_node node, quoin_point at)
{
    const quoin_origin origin = host->backends->origin_of(node);
    put_format("%c%d,%d:%d,%lld", kind, origin.file, origin.line, at.h,
               (long long)synctex.page_height - at.v);
    synctex.record_count++;
}

static bool is_empty(const quoin_place *place)
{
    return !host->nodes->get_node(place->box, synctex.head);
}

static void enter_box(const quoin_place *place)
{
    if (!synctex.file)
        return;
    const quoin_extent size = place->box_extent;
    const char *kinds = place->vertical ? "[v" : "(h";
    const int32_t from_left = place->flow == QUOIN_FLOW_TRT ? size.width : 0;
    put_record(kinds[is_empty(place)], place->box,
               quoin_point_from(place->box_origin, place->flow, from_left, 0));
    put_format(":%d,%d,%d\n", size.width, size.height, size.depth);
    synctex.is_in_word = false;
}

static void leave_box(const quoin_place *place)
{
    if (synctex.file && !is_empty(place))
        put_text(place->vertical ? "]\n" : ")\n");
    synctex.is_in_word = false;
}

static bool has_origin(quoin_node node)
{
    return host->backends->origin_of(node).file > 0;
}

/* A word is recorded by its first glyph. A font's kerns are made when the paragraph ends, so their lines
 * would mislead. */
static void note_item(uint32_t node, const quoin_place *place)
{
    const int type = host->nodes->type(node);
    if (type == QUOIN_NODE_GLYPH ? synctex.is_in_word
                                 : type == QUOIN_NODE_KERN && host->nodes->subtype(node) == FONT_KERN)
        return;
    if (!synctex.file || !has_origin(node))
        return;
    synctex.is_in_word = type == QUOIN_NODE_GLYPH;
    if (type == QUOIN_NODE_KERN) {
        const int32_t width = host->nodes->get_integer(node, synctex.kern);
        put_record('k', node, quoin_point_from(place->at, place->flow, width, 0));
        put_format(":%d", width);
    } else {
        put_record(type == QUOIN_NODE_GLYPH ? 'x' : type == QUOIN_NODE_MATH ? '$' : 'g', node, place->at);
    }
    put_text("\n");
}

static void note_rule(const quoin_placed_rule *rule)
{
    if (!synctex.file || !has_origin(rule->node))
        return;
    put_record('r', rule->node, rule->corner);
    put_format(":%d,%d,0\n", rule->width, rule->height);
}

/* Pages and the file */

static void begin_page(const quoin_page *page)
{
    if (!synctex.file && !synctex.has_failed)
        open_file();
    if (!synctex.file)
        return;
    synctex.page_height = page->height;
    list_new_inputs();
    put_anchor();
    put_format("{%d\n", page->number);
}

static void end_page(const quoin_page *page)
{
    if (!synctex.file)
        return;
    put_anchor();
    put_format("}%d\n", page->number);
}

static char *path_with(const char *suffix)
{
    return joined(synctex.busy_path, strlen(synctex.busy_path) - strlen(BUSY_SUFFIX), suffix);
}

/* A reader would take a stale file of the other form first. */
static void publish(void)
{
    char *plain = path_with(".synctex"), *packed = path_with(".synctex.gz"),
         *path = path_with(synctex.suffix);
    (void)unlinkat(synctex.folder, plain, 0);
    (void)unlinkat(synctex.folder, packed, 0);
    if (renameat(synctex.folder, synctex.busy_path, synctex.folder, path) == 0)
        host->print_on_new_line(QUOIN_TO_BOTH, "SyncTeX written on %s.\n", path);
    else
        give_up(strerror(errno));
    free(plain);
    free(packed);
    free(path);
}

static void finish(bool complete)
{
    if (!synctex.file)
        return;
    put_anchor();
    put_format("Postamble:\nCount:%zu\n", synctex.record_count);
    put_anchor();
    put_text("Post scriptum:\n");
    const bool is_whole = gzclose(synctex.file) == Z_OK;
    synctex.file = NULL;
    if (!is_whole)
        host->warning("synctex", "cannot write %s", synctex.busy_path);
    if (complete && is_whole)
        publish();
    else
        (void)unlinkat(synctex.folder, synctex.busy_path, 0);
}

static const quoin_backend backend = {
    .size = sizeof backend,
    .begin_page = begin_page,
    .end_page = end_page,
    .finish = finish,
    .enter_box = enter_box,
    .leave_box = leave_box,
    .rule = note_rule,
    .item = note_item,
};

static const quoin_provision provides[] = {{QUOIN_BACKEND, "synctex", &backend}, {0}};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

QUOIN_PLUGIN(.name = "synctex", .version = QUOIN_VERSION, .provides = provides, .init = init);
