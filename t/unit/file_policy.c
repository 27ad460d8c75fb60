/* The levels of openin_any and openout_any, as the Kpathsea manual defines them. */
#include "core/input/file_policy.h"
#include "t/support/tap.h"

int main(void)
{
    static const char *const own_folders[] = {"/work/out/", "/home/me/.cache/quoin/texmf-var", NULL};
    static const struct {
        const char *path;
        bool if_restricted, if_paranoid;
    } cases[] = {
        {"paper.aux", true, true},
        {"./parts/one.aux", true, true},
        {"a..b/c..", true, true},
        {".tex", true, true},
        {".profile", false, false},
        {"parts/.git/config", false, false},
        {".tex/x", false, false},
        {"../paper.aux", true, false},
        {"parts/../../paper.aux", true, false},
        {"parts/..", true, false},
        {"/etc/passwd", true, false},
        {"/work/out/paper.aux", true, true},
        {"/work/output/paper.aux", true, false},
        {"/work/out/../paper.aux", true, false},
        {"/work/out/.profile", false, false},
        {"/home/me/.cache/quoin/texmf-var/names.luc", true, true},
        {"/home/me/.cache/quoin/formats/luatex.fmt", false, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = cases[i].path;
        check(access_is_allowed(ACCESS_ANY, path, own_folders) &&
                  access_is_allowed(ACCESS_RESTRICTED, path, own_folders) == cases[i].if_restricted &&
                  access_is_allowed(ACCESS_PARANOID, path, own_folders) == cases[i].if_paranoid,
              "%s", path);
    }
    return done_testing();
}
