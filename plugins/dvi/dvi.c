/* The DVI back end. The file names its fonts and holds specials as they are; a driver does the rest. */
#include <errno.h>
#include <quoin/files.h>
#include <quoin/font.h>
#include <quoin/host.h>
#include <quoin/node.h>
#include <quoin/scanner.h>
#include <stdlib.h>
#include <string.h>

/* Where there are four commands of a kind, the first has an operand of one byte and the last of four. */
enum {
    SET_CHARACTER_LIMIT = 128,
    SET = 128,
    PUT_RULE = 137,
    BEGIN_PAGE = 139,
    END_PAGE,
    PUSH,
    POP,
    RIGHT,
    RIGHT_AGAIN = 147,
    RIGHT_AND_KEEP,
    DOWN = 157,
    DOWN_AGAIN = 161,
    DOWN_AND_KEEP,
    SELECT_SMALL_FONT = 171,
    SELECT_FONT = 235,
    SPECIAL = 239,
    DEFINE_FONT = 243,
    PREAMBLE = 247,
    POSTAMBLE,
    POST_POSTAMBLE
};

enum {
    SMALL_FONT_LIMIT = SELECT_FONT - SELECT_SMALL_FONT,
    FORMAT_VERSION = 2,
    PADDING = 223,
    UNIT_NUMERATOR = 25400000, /* a scaled point in tenths of a micrometre */
    UNIT_DENOMINATOR = 473628672,
    MAX_MAGNIFICATION = 32768,
    SPACE_LIMIT = 0x10000 /* moves below a point are kerns, which seldom come twice running */
};

/* What a driver keeps on its stack; v grows downwards. */
typedef struct {
    int32_t h, v, kept_right, kept_down;
} registers;

static const quoin_host *host;

static struct {
    FILE *file;
    char *path;
    uint64_t size;
    int32_t magnification, page_count, last_page;
    int32_t max_height, max_width, max_depth;

    bool is_in_page;
    int32_t page_height, font;
    registers now, *stack;
    size_t depth, pushed, stack_capacity; /* a box's push waits until something is drawn in it */

    bool *is_defined; /* by font */
    size_t font_capacity;
} dvi = {.last_page = -1};

static void put_bytes(const void *bytes, size_t length)
{
    (void)fwrite(bytes, 1, length, dvi.file); /* closing the file tells of any failure */
    dvi.size += length;
}

static void put_byte(int byte)
{
    (void)putc(byte, dvi.file);
    dvi.size++;
}

static void put_number(int32_t number, int size)
{
    while (size--)
        put_byte((int)((uint32_t)number >> 8 * size & 0xFF));
}

/* The shortest of the four commands from `first` on that can hold the operand. */
static void put_command(int first, int32_t operand, bool is_signed)
{
    const uint32_t magnitude =
        !is_signed ? (uint32_t)operand : (uint32_t)(operand < 0 ? ~operand : operand) << 1;
    int size = 1;
    while (size < 4 && magnitude >> 8 * size)
        size++;
    put_byte(first + size - 1);
    put_number(operand, size);
}

static int32_t engine_number(const char *name)
{
    return host->scanner->number_of(host->scanner->find_parameter(name));
}

/* Moving */

static void move(int32_t *position, int32_t *kept, int32_t to, int plain, int again)
{
    const int32_t distance = (int32_t)((uint32_t)to - (uint32_t)*position);
    *position = to;
    if (distance == 0)
        return;
    if (distance == *kept) {
        put_byte(again);
    } else if (distance >= SPACE_LIMIT) {
        put_command(again + 1, distance, true);
        *kept = distance;
    } else {
        put_command(plain, distance, true);
    }
}

static void go_to(quoin_point at)
{
    for (; dvi.pushed < dvi.depth; dvi.pushed++) {
        dvi.stack[dvi.pushed] = dvi.now;
        put_byte(PUSH);
    }
    if ((int32_t)dvi.depth > dvi.max_depth)
        dvi.max_depth = (int32_t)dvi.depth;
    move(&dvi.now.h, &dvi.now.kept_right, at.h, RIGHT, RIGHT_AGAIN);
    move(&dvi.now.v, &dvi.now.kept_down, (int32_t)((int64_t)dvi.page_height - at.v), DOWN, DOWN_AGAIN);
}

/* Drivers round small moves relative to the last position, so each box starts afresh from its parent's. */
static void enter_box(const quoin_place *place)
{
    if (place->level == 0)
        return;
    if (dvi.depth == dvi.stack_capacity) {
        dvi.stack_capacity = 2 * dvi.stack_capacity + 16;
        dvi.stack = host->reallocate(dvi.stack, dvi.stack_capacity * sizeof *dvi.stack);
    }
    dvi.depth++;
}

static void pop(void)
{
    if (dvi.pushed == dvi.depth--) {
        dvi.now = dvi.stack[--dvi.pushed];
        put_byte(POP);
    }
}

static void leave_box(const quoin_place *place)
{
    if (place->level > 0)
        pop();
}

/* Drawing */

static size_t length_in_a_byte(const char *text)
{
    return text ? strnlen(text, UINT8_MAX) : 0;
}

/* The file counts fonts from the first after \nullfont. */
static void define_font(int32_t font)
{
    quoin_font_info info = {.size = sizeof info, .name = ""};
    host->fonts->describe(font, &info);
    put_command(DEFINE_FONT, font - 1, false);
    put_number((int32_t)info.checksum, 4);
    put_number(info.at_size, 4);
    put_number(info.design_size, 4);
    put_byte(0);
    put_byte((int)length_in_a_byte(info.name));
    put_bytes(info.name, length_in_a_byte(info.name));
}

static void select_font(int32_t font)
{
    if ((size_t)font >= dvi.font_capacity) {
        const size_t capacity = 2 * (size_t)font + 64;
        dvi.is_defined = host->reallocate(dvi.is_defined, capacity * sizeof(bool));
        memset(dvi.is_defined + dvi.font_capacity, 0, (capacity - dvi.font_capacity) * sizeof(bool));
        dvi.font_capacity = capacity;
    }
    if (!dvi.is_defined[font])
        define_font(font);
    dvi.is_defined[font] = true;
    if (font > 0 && font <= SMALL_FONT_LIMIT)
        put_byte(SELECT_SMALL_FONT + font - 1);
    else
        put_command(SELECT_FONT, font - 1, false);
    dvi.font = font;
}

static void draw_glyphs(const quoin_glyph_run *run)
{
    if (run->font != dvi.font)
        select_font(run->font);
    for (const quoin_placed_glyph *glyph = run->glyphs; glyph < run->glyphs + run->count; glyph++) {
        go_to(glyph->at);
        if (glyph->character >= 0 && glyph->character < SET_CHARACTER_LIMIT)
            put_byte(glyph->character);
        else
            put_command(SET, glyph->character, false);
        dvi.now.h = (int32_t)((int64_t)dvi.now.h + glyph->width);
    }
}

static void draw_rule(const quoin_placed_rule *rule)
{
    if (rule->kind != QUOIN_DRAW_SOLID && rule->kind != QUOIN_DRAW_OUTLINE)
        return;
    go_to(rule->corner);
    put_byte(PUT_RULE);
    put_number(rule->height, 4);
    put_number(rule->width, 4);
}

static void draw_special(const char *text, size_t length, const quoin_place *place)
{
    go_to(place->at);
    put_command(SPECIAL, (int32_t)length, false);
    put_bytes(text, length);
}

/* Pages and the file */

static void put_units(void)
{
    put_number(UNIT_NUMERATOR, 4);
    put_number(UNIT_DENOMINATOR, 4);
    put_number(dvi.magnification, 4);
}

static void open_file(void)
{
    dvi.magnification = engine_number("mag");
    if (dvi.magnification <= 0 || dvi.magnification > MAX_MAGNIFICATION) {
        host->error("\\mag must lie between 1 and 32768.",
                    "Illegal magnification has been changed to 1000 (%d)", dvi.magnification);
        dvi.magnification = 1000;
    }
    dvi.file = host->files->create_job_output(".dvi", &dvi.path);
    char dated[64];
    const int32_t minutes = engine_number("time");
    (void)snprintf(dated, sizeof dated, " Quoin output %d.%02d.%02d:%02d%02d", engine_number("year"),
                   engine_number("month"), engine_number("day"), minutes / 60, minutes % 60);
    const char *comment = host->option("output-comment") ? host->option("output-comment") : dated;
    put_byte(PREAMBLE);
    put_byte(FORMAT_VERSION);
    put_units();
    put_byte((int)length_in_a_byte(comment));
    put_bytes(comment, length_in_a_byte(comment));
}

static void keep_greater(int32_t *greatest, int64_t value)
{
    if (value > *greatest)
        *greatest = value < INT32_MAX ? (int32_t)value : INT32_MAX;
}

static int64_t box_size(quoin_node box, const char *field)
{
    return host->nodes->get_integer(box, host->nodes->find_field(field));
}

/* Drivers put the origin an inch from the edges themselves. */
static quoin_point page_origin(void)
{
    return (quoin_point){0, 0};
}

static void begin_page(const quoin_page *page)
{
    if (!dvi.file)
        open_file();
    if (dvi.size > INT32_MAX)
        host->fatal("dvi backend", "a DVI file cannot be larger than 2 GB");
    const int32_t start = (int32_t)dvi.size;
    put_byte(BEGIN_PAGE);
    for (size_t i = 0; i < sizeof page->counts / sizeof *page->counts; i++)
        put_number(page->counts[i], 4);
    put_number(dvi.last_page, 4);
    keep_greater(&dvi.max_height,
                 box_size(page->box, "height") + box_size(page->box, "depth") + engine_number("voffset"));
    keep_greater(&dvi.max_width, box_size(page->box, "width") + engine_number("hoffset"));
    dvi.last_page = start;
    dvi.page_height = page->height;
    dvi.now = (registers){0};
    dvi.font = -1;
    dvi.is_in_page = true;
}

static void end_page(const quoin_page *page)
{
    (void)page;
    while (dvi.depth)
        pop();
    put_byte(END_PAGE);
    dvi.page_count++;
    dvi.is_in_page = false;
}

static void put_postamble(void)
{
    const int32_t start = (int32_t)dvi.size;
    put_byte(POSTAMBLE);
    put_number(dvi.last_page, 4);
    put_units();
    put_number(dvi.max_height, 4);
    put_number(dvi.max_width, 4);
    put_number(dvi.max_depth, 2);
    put_number(dvi.page_count, 2);
    for (size_t font = dvi.font_capacity; font-- > 0;)
        if (dvi.is_defined[font])
            define_font((int32_t)font);
    put_byte(POST_POSTAMBLE);
    put_number(start, 4);
    put_byte(FORMAT_VERSION);
    for (int count = 0; count < 4 || dvi.size % 4; count++)
        put_byte(PADDING);
}

/* The pages shipped before a fatal error are still of use, so the file is completed all the same. */
static void finish(bool complete)
{
    (void)complete;
    if (!dvi.file)
        return;
    if (dvi.is_in_page)
        end_page(NULL);
    put_postamble();
    const bool has_failed = ferror(dvi.file);
    if (fclose(dvi.file) != 0 || has_failed)
        host->fatal("dvi backend", "cannot write %s: %s", dvi.path, strerror(errno));
    dvi.file = NULL;
    host->backends->report_output(dvi.path, dvi.page_count, dvi.size);
}

/* \dviextension literal {text} is \special {text}. */
static void scan_extension(bool immediate)
{
    (void)immediate;
    if (!host->scanner->keyword("literal")) {
        host->error("Only `literal {text}' can follow.", "unexpected use of \\dviextension");
        return;
    }
    size_t length = 0;
    char *text = host->scanner->text(&length);
    const quoin_node special = host->nodes->make(QUOIN_NODE_WHATSIT, QUOIN_WHATSIT_SPECIAL);
    host->nodes->set_text(special, host->nodes->find_field("data"), text, length);
    host->nodes->append(special);
    free(text);
}

static int64_t count(const char *name)
{
    return strcmp(name, "dvi_gone") == 0 ? (int64_t)dvi.size : 0;
}

static const quoin_backend backend = {
    .size = sizeof backend,
    .page_origin = page_origin,
    .begin_page = begin_page,
    .end_page = end_page,
    .finish = finish,
    .enter_box = enter_box,
    .leave_box = leave_box,
    .glyphs = draw_glyphs,
    .rule = draw_rule,
    .special = draw_special,
    .extension = scan_extension,
    .count = count,
};

static const quoin_provision provides[] = {{QUOIN_BACKEND, "dvi", &backend}, {0}};

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    (void)message;
    host = given;
    return QUOIN_DONE;
}

QUOIN_PLUGIN(.name = "dvi", .version = QUOIN_VERSION, .provides = provides, .init = init);
