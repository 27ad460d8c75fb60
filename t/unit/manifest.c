/* Parsing manifests, as doc/plugins.md defines them. */
#include "core/registry/manifest.h"
#include "t/support/tap.h"

static plugin_manifest *parse(const char *text)
{
    return parse_manifest("/plugins/x.manifest", text, strlen(text));
}

static void check_refused(const char *text, const char *cause)
{
    plugin_manifest *manifest = parse(text);
    check(manifest->fault && strstr(manifest->fault, cause), "refused: %s", cause);
    free_manifest(manifest);
}

int main(void)
{
    plugin_manifest *manifest = parse("# A comment\nname gif\r\nversion 2.1\nabi 1.0\nlater key\n\n"
                                      "provides image-decoder gif signature=474946 signature=FF suffix=.gif\n"
                                      "provides primitive frames expandable");
    check_text(manifest->fault, NULL, "comments and unknown keys are skipped");
    check_text(manifest->module_path, "/plugins/gif.so", "the module is beside the manifest");
    check_number((int64_t)manifest->offer_count, 2, "each provides line is an offer");
    const plugin_offer *gif = &manifest->offers[0];
    check(offer_matches_signature(gif, (const uint8_t *)"GIF89a", 6), "a signature matches");
    check(offer_matches_signature(gif, (const uint8_t *)"\xFF", 1), "so does a second one, in upper case");
    check(!offer_matches_signature(gif, (const uint8_t *)"GIF", 2),
          "a file shorter than the signature does not");
    check(offer_matches_suffix(gif, "a.GIF") && !offer_matches_suffix(gif, "gif"),
          "suffixes match in either case");
    check(offer_has_trait(gif + 1, "expandable") && !offer_has_trait(gif + 1, "expand"),
          "traits are whole words");
    free_manifest(manifest);

    check_refused("", "no valid name");
    check_refused("name ../gif\nversion 1\nabi 1.0", "no valid name");
    check_refused("name gif\nabi 1.0", "lacks a version");
    check_refused("name gif\nversion 1\nabi one", "line 3");
    check_refused("name gif\nprovides backend", "line 2");
    check_refused("name gif\nversion 1\nabi 2.0", "interface 2.0");
    check_refused("name gif\nversion 1\nabi 1.999", "interface 1.999");
    return done_testing();
}
