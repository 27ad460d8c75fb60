#include "lua/runtime/cache_files.h"

#include "core/format/image.h"
#include "core/input/locations.h"
#include "lua/runtime/policy.h"

#include <errno.h>
#include <lauxlib.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct draft {
    FILE *file;
    char *path, *target;
    struct draft *next;
} draft;

static draft *drafts;

bool replaces_cache_file(const char *path, const char *mode)
{
    if (path[0] != '/' || (strcmp(mode, "w") != 0 && strcmp(mode, "wb") != 0))
        return false;
    const size_t length = strlen(package_cache_folder());
    return strncmp(path, package_cache_folder(), length) == 0 && path[length] == '/';
}

/* A draft that could not be written whole leaves the old file in place. */
static bool publish(const FILE *file)
{
    draft **link = &drafts;
    while (*link && (*link)->file != file)
        link = &(*link)->next;
    draft *own = *link;
    if (!own)
        return true;
    *link = own->next;
    const bool is_published =
        fflush(own->file) == 0 && !ferror(own->file) && rename(own->path, own->target) == 0;
    const int cause = errno;
    if (!is_published)
        (void)unlink(own->path);
    free(own->path);
    free(own->target);
    free(own);
    errno = cause;
    return is_published;
}

static int close_draft(lua_State *L)
{
    const luaL_Stream *handle = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    const bool is_published = publish(handle->f);
    return luaL_fileresult(L, fclose(handle->f) == 0 && is_published, NULL);
}

int open_cache_file(lua_State *L, const char *path, const char *mode)
{
    luaL_Stream *handle = lua_newuserdatauv(L, sizeof *handle, 0);
    handle->closef = NULL;
    luaL_setmetatable(L, LUA_FILEHANDLE);
    char *name = draft_name(path);
    if (!(handle->f = fopen(name, mode))) {
        const int results = luaL_fileresult(L, false, path);
        free(name);
        return results;
    }
    handle->closef = close_draft;
    draft *own = allocate(sizeof *own);
    *own = (draft){handle->f, name, duplicate_text(path), drafts};
    drafts = own;
    return 1;
}

void publish_cache_files(void)
{
    while (drafts)
        (void)publish(drafts->file);
}
