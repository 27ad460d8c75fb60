/* The `md5` and `sha2` libraries. */
#include "lua/libraries.h"
#include "lua/state.h"

#include <md5.h>
#include <sha2.h>
#include <string.h>
#include <time.h>

typedef struct {
    const uint8_t *bytes;
    size_t length;
} byte_string;

static byte_string check_bytes(lua_State *L, int index)
{
    byte_string argument;
    argument.bytes = (const uint8_t *)luaL_checklstring(L, index, &argument.length);
    return argument;
}

static void md5_of_both(byte_string first, byte_string second, uint8_t digest[MD5_DIGEST_LENGTH])
{
    MD5_CTX context;
    MD5Init(&context);
    MD5Update(&context, first.bytes, first.length);
    if (second.length > 0)
        MD5Update(&context, second.bytes, second.length);
    MD5Final(digest, &context);
}

static int md5_sum(lua_State *L)
{
    uint8_t digest[MD5_DIGEST_LENGTH];
    md5_of_both(check_bytes(L, 1), (byte_string){0}, digest);
    lua_pushlstring(L, (const char *)digest, sizeof digest);
    return 1;
}

static int push_hexadecimal_sum(lua_State *L, const char *digits)
{
    uint8_t digest[MD5_DIGEST_LENGTH];
    char text[2 * MD5_DIGEST_LENGTH];
    md5_of_both(check_bytes(L, 1), (byte_string){0}, digest);
    for (size_t i = 0; i < sizeof digest; i++) {
        text[2 * i] = digits[digest[i] >> 4];
        text[2 * i + 1] = digits[digest[i] & 15];
    }
    lua_pushlstring(L, text, sizeof text);
    return 1;
}

static int md5_sum_lower(lua_State *L)
{
    return push_hexadecimal_sum(L, "0123456789abcdef");
}

static int md5_sum_upper(lua_State *L)
{
    return push_hexadecimal_sum(L, "0123456789ABCDEF");
}

static int md5_exor(lua_State *L)
{
    byte_string first = check_bytes(L, 1), second = check_bytes(L, 2);
    luaL_argcheck(L, first.length == second.length, 2, "lengths must be equal");
    luaL_Buffer result;
    char *bytes = luaL_buffinitsize(L, &result, first.length);
    for (size_t i = 0; i < first.length; i++)
        bytes[i] = (char)(first.bytes[i] ^ second.bytes[i]);
    luaL_pushresultsize(&result, first.length);
    return 1;
}

/* Cipher feedback: each block is masked with the sum of the cipher block before it and the key. The seed,
 * padded with zeros, stands before the first. */
static void add_masked(luaL_Buffer *result, byte_string text, byte_string key, byte_string seed, bool encrypt)
{
    uint8_t block[MD5_DIGEST_LENGTH] = {0}, mask[MD5_DIGEST_LENGTH];
    memcpy(block, seed.bytes, seed.length);
    for (size_t i = 0; i < text.length; i++) {
        size_t place = i % sizeof block;
        if (place == 0)
            md5_of_both((byte_string){block, sizeof block}, key, mask);
        uint8_t masked = text.bytes[i] ^ mask[place];
        block[place] = encrypt ? masked : text.bytes[i];
        luaL_addchar(result, (char)masked);
    }
}

static int md5_crypt(lua_State *L)
{
    byte_string text = check_bytes(L, 1), key = check_bytes(L, 2);
    time_t now = time(NULL);
    byte_string seed =
        lua_isnone(L, 3) ? (byte_string){(const uint8_t *)&now, sizeof now} : check_bytes(L, 3);
    if (seed.length > MD5_DIGEST_LENGTH)
        return luaL_error(L, "seed too long (> %d)", MD5_DIGEST_LENGTH);
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    luaL_addchar(&result, (char)seed.length);
    luaL_addlstring(&result, (const char *)seed.bytes, seed.length);
    add_masked(&result, text, key, seed, true);
    luaL_pushresult(&result);
    return 1;
}

static int md5_decrypt(lua_State *L)
{
    byte_string text = check_bytes(L, 1), key = check_bytes(L, 2), seed = {text.bytes + 1, text.bytes[0]};
    luaL_argcheck(L, seed.length < text.length && seed.length <= MD5_DIGEST_LENGTH, 1,
                  "invalid cyphered string");
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    add_masked(&result, (byte_string){seed.bytes + seed.length, text.length - seed.length - 1}, key, seed,
               false);
    luaL_pushresult(&result);
    return 1;
}

int open_md5_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"crypt", md5_crypt},       {"decrypt", md5_decrypt},   {"exor", md5_exor}, {"sum", md5_sum},
        {"sumHEXA", md5_sum_upper}, {"sumhexa", md5_sum_lower}, {NULL, NULL},
    };
    luaL_newlib(L, functions);
    return 1;
}

typedef struct {
    void (*start)(SHA2_CTX *);
    void (*add)(SHA2_CTX *, const uint8_t *, size_t);
    void (*finish)(uint8_t *, SHA2_CTX *);
    size_t length;
} sha2_variant;

static int push_digest(lua_State *L, sha2_variant variant)
{
    if (lua_type(L, 1) != LUA_TSTRING)
        return 0;
    byte_string text = check_bytes(L, 1);
    uint8_t digest[SHA512_DIGEST_LENGTH];
    SHA2_CTX context;
    variant.start(&context);
    variant.add(&context, text.bytes, text.length);
    variant.finish(digest, &context);
    lua_pushlstring(L, (const char *)digest, variant.length);
    return 1;
}

static int sha2_256(lua_State *L)
{
    return push_digest(L, (sha2_variant){SHA256Init, SHA256Update, SHA256Final, SHA256_DIGEST_LENGTH});
}

static int sha2_384(lua_State *L)
{
    return push_digest(L, (sha2_variant){SHA384Init, SHA384Update, SHA384Final, SHA384_DIGEST_LENGTH});
}

static int sha2_512(lua_State *L)
{
    return push_digest(L, (sha2_variant){SHA512Init, SHA512Update, SHA512Final, SHA512_DIGEST_LENGTH});
}

int open_sha2_library(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"digest256", sha2_256},
        {"digest384", sha2_384},
        {"digest512", sha2_512},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    return 1;
}
