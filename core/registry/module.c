#include "core/registry/module.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/input/locations.h"

/* The system's loader would fault on the missing pages. The table of sections ends a whole file. */
static quoin_status check_length(const char *path, quoin_message *cause)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return quoin_fail(cause, "%s: %s; reinstall the plugin", path, strerror(errno));
    ElfW(Ehdr) header;
    struct stat status;
    const bool is_whole =
        fread(&header, sizeof header, 1, file) == 1 && fstat(fileno(file), &status) == 0 &&
        memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 &&
        header.e_shoff + (uint64_t)header.e_shnum * header.e_shentsize <= (uint64_t)status.st_size;
    (void)fclose(file);
    return is_whole ? QUOIN_DONE
                    : quoin_fail(cause, "%s is no module, or is cut short; reinstall the plugin", path);
}

static const char descriptor_symbol[] = "quoin_plugin_descriptor";

static bool start_ltdl(void)
{
    static bool is_started;
    is_started = is_started || lt_dlinit() == 0;
    return is_started;
}

static bool has_preloaded_modules;

void set_preloaded_modules(const lt_dlsymlist *list)
{
    has_preloaded_modules = lt_dlpreload_default(list) == 0;
}

const quoin_plugin *open_preloaded_module(const char *name)
{
    lt_dladvise advice;
    if (!has_preloaded_modules || !start_ltdl() || lt_dladvise_init(&advice) != 0)
        return NULL;
    char *archive = format_text("%s.a", name);
    lt_dlhandle module = lt_dladvise_preload(&advice) == 0 ? lt_dlopenadvise(archive, advice) : NULL;
    free(archive);
    (void)lt_dladvise_destroy(&advice);
    return module ? lt_dlsym(module, descriptor_symbol) : NULL;
}

/* The system's complaint starts with the file that is at fault. */
static const char *cure_for(const char *complaint, const char *path)
{
    return strncmp(complaint, path, strlen(path)) == 0
               ? "rebuild the plugin on this system, linked with every library that it calls"
               : "install that library, or name its folder in LD_LIBRARY_PATH";
}

const quoin_plugin *open_module(const char *path, quoin_message *cause)
{
    if (check_length(path, cause) != QUOIN_DONE)
        return NULL;
    /* libltdl binds lazily, so a missing symbol would end the process at its first use, and it says "file
     * not found" whatever goes wrong. Binding the module first gives a failure in time, with its cause. */
    void *bound = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!bound) {
        const char *complaint = dlerror();
        quoin_fail(cause, "%s; %s", complaint, cure_for(complaint, path));
        return NULL;
    }
    lt_dlhandle module = start_ltdl() ? lt_dlopen(path) : NULL;
    (void)dlclose(bound);
    const quoin_plugin *descriptor = module ? lt_dlsym(module, descriptor_symbol) : NULL;
    if (!descriptor)
        quoin_fail(cause,
                   module ? "%s has no plugin descriptor; define one with QUOIN_PLUGIN and rebuild it"
                          : "libltdl cannot open %s; reinstall the plugin",
                   path);
    return descriptor;
}
