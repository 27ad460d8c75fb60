/* optional.zint: barcodes as lists of shapes, on libzint. Lengths are in modules, the width of the narrowest
 * bar, from the top left corner. */
#include <ctype.h>
#include <quoin/lua_options.h>
#include <quoin/plugin.h>
#include <zint.h>

enum {
    TYPE = 1,
    DATA,
    OPTIONS,
    NAME_SIZE = 32,
    MAX_MARGIN = 100
};

static const char symbol_type[] = "quoin.zint_symbol";

/* Names in common use. libzint picks an EAN's kind from its length, so those two state their digits. */
typedef struct {
    const char *name;
    int symbology;
    size_t digits; /* without the check digit; 0 for any number */
} symbology_name;

static const symbology_name aliases[] = {
    {"ean13", BARCODE_EANX, 12}, {"ean8", BARCODE_EANX, 7},        {"ean", BARCODE_EANX, 0},
    {"isbn", BARCODE_ISBNX, 0},  {"qr", BARCODE_QRCODE, 0},        {"itf", BARCODE_C25INTER, 0},
    {"upc", BARCODE_UPCA, 0},    {"databar", BARCODE_DBAR_OMN, 0},
};

static bool official_name(int symbology, char name[NAME_SIZE])
{
    char full[NAME_SIZE];
    if (!ZBarcode_ValidID(symbology) || ZBarcode_BarcodeName(symbology, full) != 0)
        return false;
    for (const char *letter = full + strlen("BARCODE_"); *letter; letter++)
        *name++ = (char)tolower((unsigned char)*letter);
    *name = '\0';
    return true;
}

/* "GS1-128", "gs1 128" and "gs1_128" are one name. */
static bool is_same_name(const char *left, const char *right)
{
    for (;; left++, right++) {
        left += strspn(left, "-_ ");
        right += strspn(right, "-_ ");
        if (tolower((unsigned char)*left) != tolower((unsigned char)*right))
            return false;
        if (!*left)
            return true;
    }
}

static symbology_name symbology_named(const char *wanted)
{
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (is_same_name(aliases[i].name, wanted))
            return aliases[i];
    char name[NAME_SIZE];
    for (int symbology = 1; symbology <= BARCODE_LAST; symbology++)
        if (official_name(symbology, name) && is_same_name(name, wanted))
            return (symbology_name){wanted, symbology, 0};
    return (symbology_name){0};
}

static int list_symbologies(lua_State *L)
{
    char name[NAME_SIZE];
    lua_newtable(L);
    for (int symbology = 1, count = 0; symbology <= BARCODE_LAST; symbology++) {
        if (official_name(symbology, name)) {
            lua_pushstring(L, name);
            lua_rawseti(L, -2, ++count);
        }
    }
    return 1;
}

static int delete_symbol(lua_State *L)
{
    struct zint_symbol **symbol = luaL_checkudata(L, 1, symbol_type);
    ZBarcode_Delete(*symbol);
    *symbol = NULL;
    return 0;
}

/* Lua owns the symbol, and frees it when the calling function returns or fails. */
static struct zint_symbol *push_symbol(lua_State *L)
{
    struct zint_symbol **symbol = lua_newuserdatauv(L, sizeof(struct zint_symbol *), 0);
    *symbol = NULL;
    if (luaL_newmetatable(L, symbol_type)) {
        lua_pushcfunction(L, delete_symbol);
        lua_setfield(L, -2, "__close");
    }
    lua_setmetatable(L, -2);
    lua_toclose(L, -1);
    if (!(*symbol = ZBarcode_Create()))
        luaL_error(L, "there is no memory for a barcode");
    return *symbol;
}

static int flag_bits(lua_State *L, const char *name, int bits)
{
    return quoin_flag_option(L, OPTIONS, name, false) ? bits : 0;
}

static void apply_options(lua_State *L, struct zint_symbol *symbol)
{
    symbol->scale = 0.5F; /* libzint doubles it */
    symbol->height = (float)quoin_number_option(L, OPTIONS, "height", 0, 0.5, 2000);
    symbol->option_1 = quoin_integer_option(L, OPTIONS, "option1", symbol->option_1, -1, UINT16_MAX);
    symbol->option_2 = quoin_integer_option(L, OPTIONS, "option2", symbol->option_2, 0, UINT16_MAX);
    symbol->option_3 = quoin_integer_option(L, OPTIONS, "option3", symbol->option_3, 0, UINT16_MAX);
    symbol->eci = quoin_integer_option(L, OPTIONS, "eci", 0, 0, 999999);
    symbol->border_width = quoin_integer_option(L, OPTIONS, "border", 0, 0, MAX_MARGIN);
    symbol->show_hrt = quoin_flag_option(L, OPTIONS, "text", true);
    symbol->input_mode = flag_bits(L, "gs1", 1)      ? GS1_MODE
                         : flag_bits(L, "binary", 1) ? DATA_MODE
                                                     : UNICODE_MODE;
    symbol->output_options |=
        flag_bits(L, "bind", BARCODE_BIND) | flag_bits(L, "box", BARCODE_BOX) |
        flag_bits(L, "dots", BARCODE_DOTTY_MODE) | (symbol->height > 0 ? 0 : COMPLIANT_HEIGHT) |
        (quoin_flag_option(L, OPTIONS, "quietzone", true) ? BARCODE_QUIET_ZONES : BARCODE_NO_QUIET_ZONES);
    const char *primary = quoin_text_option(L, OPTIONS, "primary", "");
    if (strlen(primary) >= sizeof symbol->primary)
        luaL_error(L, "the option 'primary' is too long");
    strcpy(symbol->primary, primary);
}

static void set_number(lua_State *L, const char *key, float value)
{
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}

static void set_text(lua_State *L, const char *key, const char *text)
{
    lua_pushstring(L, text);
    lua_setfield(L, -2, key);
}

/* Adds a shape to the list on top, and leaves the shape above it. */
static void push_shape(lua_State *L, float x, float y)
{
    lua_createtable(L, 0, 5);
    lua_pushvalue(L, -1);
    lua_rawseti(L, -3, (lua_Integer)lua_rawlen(L, -3) + 1);
    set_number(L, "x", x);
    set_number(L, "y", y);
}

static void set_rectangles(lua_State *L, const struct zint_vector_rect *shape)
{
    static const char *const colors[] = {NULL,     "cyan",  "blue",  "magenta", "red",
                                         "yellow", "green", "black", "white"};
    for (lua_newtable(L); shape; shape = shape->next, lua_pop(L, 1)) {
        push_shape(L, shape->x, shape->y);
        set_number(L, "width", shape->width);
        set_number(L, "height", shape->height);
        if (shape->colour > 0 && (size_t)shape->colour < sizeof colors / sizeof *colors)
            set_text(L, "color", colors[shape->colour]);
    }
    lua_setfield(L, -2, "rectangles");
}

static void set_hexagons(lua_State *L, const struct zint_vector_hexagon *shape)
{
    for (lua_newtable(L); shape; shape = shape->next, lua_pop(L, 1)) {
        push_shape(L, shape->x, shape->y);
        set_number(L, "diameter", shape->diameter);
    }
    lua_setfield(L, -2, "hexagons");
}

static void set_circles(lua_State *L, const struct zint_vector_circle *shape)
{
    for (lua_newtable(L); shape; shape = shape->next, lua_pop(L, 1)) {
        push_shape(L, shape->x, shape->y);
        set_number(L, "diameter", shape->diameter);
        set_number(L, "width", shape->width);
        set_text(L, "color", shape->colour ? "white" : NULL);
    }
    lua_setfield(L, -2, "circles");
}

static void set_strings(lua_State *L, const struct zint_vector_string *shape)
{
    for (lua_newtable(L); shape; shape = shape->next, lua_pop(L, 1)) {
        push_shape(L, shape->x, shape->y);
        set_number(L, "size", shape->fsize);
        set_text(L, "align", shape->halign == 1 ? "left" : shape->halign == 2 ? "right" : "center");
        set_text(L, "text", (const char *)shape->text);
    }
    lua_setfield(L, -2, "strings");
}

/* libzint's messages start with "Error 275: " or the like. */
static const char *plain_message(const struct zint_symbol *symbol)
{
    const char *colon = strstr(symbol->errtxt, ": ");
    return colon ? colon + 2 : symbol->errtxt;
}

static int encode(lua_State *L)
{
    static const char *const names[] = {"height", "option1", "option2",   "option3", "eci",
                                        "border", "text",    "gs1",       "binary",  "bind",
                                        "box",    "dots",    "quietzone", "primary", NULL};
    const char *type = quoin_check_text(L, TYPE);
    size_t size = 0;
    const char *data = luaL_checklstring(L, DATA, &size);
    quoin_check_options(L, OPTIONS, names);
    const symbology_name kind = symbology_named(type);
    if (!kind.symbology)
        return quoin_return_failure(L, lua_pushfstring(L, "there is no barcode type `%s'", type));
    if (size == 0 || size > ZINT_MAX_DATA_LEN)
        return quoin_return_failure(L, size ? "the data is too long" : "there is no data");
    const size_t digits = strcspn(data, "+"); /* an add-on may follow */
    if (kind.digits && digits != kind.digits && digits != kind.digits + 1)
        return quoin_return_failure(L, lua_pushfstring(L, "%s takes %d digits, or those and a check digit",
                                                       kind.name, (int)kind.digits));

    struct zint_symbol *symbol = push_symbol(L);
    symbol->symbology = kind.digits && digits > kind.digits ? BARCODE_EANX_CHK : kind.symbology;
    apply_options(L, symbol);
    const int status = ZBarcode_Encode_and_Buffer_Vector(symbol, (const unsigned char *)data, (int)size, 0);
    if (status >= ZINT_ERROR || !symbol->vector)
        return quoin_return_failure(L, plain_message(symbol));
    lua_newtable(L);
    set_number(L, "width", symbol->vector->width);
    set_number(L, "height", symbol->vector->height);
    set_text(L, "text", (const char *)symbol->text);
    set_text(L, "warning", status && status != ZINT_WARN_USES_ECI ? plain_message(symbol) : NULL);
    lua_pushboolean(L, ZBarcode_Cap(symbol->symbology, ZINT_CAP_FIXED_RATIO) != 0);
    lua_setfield(L, -2, "has_fixed_shape");
    set_rectangles(L, symbol->vector->rectangles);
    set_hexagons(L, symbol->vector->hexagons);
    set_circles(L, symbol->vector->circles);
    set_strings(L, symbol->vector->strings);
    return 1;
}

static int version(lua_State *L)
{
    const int number = ZBarcode_Version();
    lua_pushfstring(L, "%d.%d.%d", number / 10000, number / 100 % 100, number % 100);
    return 1;
}

static int open_zint(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"encode", encode}, {"symbologies", list_symbologies}, {"version", version}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}

static const quoin_lua_library library = {sizeof library, open_zint};
static const quoin_provision provides[] = {{QUOIN_OPTIONAL_LIBRARY, "zint", &library}, {0}};

QUOIN_PLUGIN(.name = "zint", .version = "0.1.0", .provides = provides);
