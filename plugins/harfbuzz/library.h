/* HarfBuzz's functions, as `hb.NAME` for `hb_NAME`. Every LaTeX run opens this plugin and few shape with it,
 * so the library, with those that it needs, is mapped on first use rather than linked. */
#ifndef HARFBUZZ_LIBRARY_H
#define HARFBUZZ_LIBRARY_H

#include <hb-ot.h>
#include <hb.h>
#include <lua.h>

/* clang-format off */
#define HARFBUZZ_FUNCTIONS(X) \
    X(blob_create) X(blob_create_from_file) X(blob_destroy) X(blob_get_data) X(blob_get_empty) \
    X(blob_get_length) X(buffer_add) X(buffer_add_codepoints) X(buffer_add_utf8) X(buffer_clear_contents) \
    X(buffer_create) X(buffer_destroy) X(buffer_get_cluster_level) X(buffer_get_content_type) \
    X(buffer_get_direction) X(buffer_get_flags) X(buffer_get_glyph_infos) X(buffer_get_glyph_positions) \
    X(buffer_get_invisible_glyph) X(buffer_get_language) X(buffer_get_length) \
    X(buffer_get_replacement_codepoint) X(buffer_get_script) X(buffer_guess_segment_properties) \
    X(buffer_pre_allocate) X(buffer_reset) X(buffer_reverse) X(buffer_set_cluster_level) \
    X(buffer_set_content_type) X(buffer_set_direction) X(buffer_set_flags) X(buffer_set_invisible_glyph) \
    X(buffer_set_language) X(buffer_set_replacement_codepoint) X(buffer_set_script) \
    X(direction_to_string) X(face_collect_unicodes) X(face_create) X(face_destroy) \
    X(face_get_glyph_count) X(face_get_table_tags) X(face_get_upem) X(face_reference_table) \
    X(feature_from_string) X(feature_to_string) X(font_create) X(font_destroy) X(font_get_glyph_extents) \
    X(font_get_glyph_from_name) X(font_get_glyph_h_advance) X(font_get_glyph_name) \
    X(font_get_glyph_v_advance) X(font_get_h_extents) X(font_get_nominal_glyph) X(font_get_scale) \
    X(font_get_v_extents) X(font_get_var_coords_normalized) X(font_set_scale) \
    X(font_set_var_coords_design) X(font_set_var_coords_normalized) X(font_set_var_named_instance) \
    X(font_set_variations) X(language_from_string) X(language_to_string) X(ot_color_glyph_get_layers) \
    X(ot_color_glyph_reference_png) X(ot_color_glyph_reference_svg) X(ot_color_has_layers) \
    X(ot_color_has_palettes) X(ot_color_has_png) X(ot_color_has_svg) X(ot_color_palette_get_colors) \
    X(ot_color_palette_get_count) X(ot_layout_language_find_feature) \
    X(ot_layout_language_get_feature_tags) X(ot_layout_script_get_language_tags) \
    X(ot_layout_script_select_language) X(ot_layout_table_find_script) X(ot_layout_table_get_script_tags) \
    X(ot_name_get_utf8) X(ot_var_find_axis_info) X(ot_var_get_axis_count) X(ot_var_get_axis_infos) \
    X(ot_var_get_named_instance_count) X(ot_var_has_data) X(ot_var_named_instance_get_design_coords) \
    X(ot_var_named_instance_get_postscript_name_id) X(ot_var_named_instance_get_subfamily_name_id) \
    X(ot_var_normalize_coords) X(ot_var_normalize_variations) X(script_from_iso15924_tag) \
    X(script_from_string) X(script_to_iso15924_tag) X(set_create) X(set_destroy) X(set_next) \
    X(shape_full) X(shape_list_shapers) X(unicode_funcs_get_default) X(unicode_script) \
    X(variation_from_string) X(variation_to_string) X(version_string)
/* clang-format on */

typedef struct {
#define DECLARE(name) __typeof__(hb_##name) *(name);
    HARFBUZZ_FUNCTIONS(DECLARE)
#undef DECLARE
} harfbuzz_functions;

/* Empty until load_harfbuzz has returned. Whoever holds a blob, a face, a font or a buffer can rely on it. */
extern harfbuzz_functions hb;

/* Raises a Lua error if the library is absent. */
void load_harfbuzz(lua_State *L);

#endif
