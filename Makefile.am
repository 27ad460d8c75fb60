# The build tree has the shape of an installation (bin, lib/quoin, share/quoin), so the programs run from it.

ACLOCAL_AMFLAGS = -I .autotools
ARFLAGS = cr
DEFS = -D_GNU_SOURCE

AM_CPPFLAGS = -I$(top_srcdir) -I$(top_srcdir)/include \
	-DINSTALLED_PROGRAM='"$(bindir)/quointex"' -DINSTALLED_PLUGIN_FOLDER='"$(plugindir)"' -DINSTALLED_DATA_FOLDER='"$(pkgdatadir)"' \
	-DLUA_MODULE_FOLDER='"$(LUA_MODULE_FOLDER)"' -DLUA_COMPILED_MODULE_FOLDER='"$(LUA_COMPILED_MODULE_FOLDER)"'
# TeX's sums of lengths wrap round when they overflow.
AM_CFLAGS = -std=gnu11 -Wall -Wextra -fwrapv -fvisibility=hidden -fno-plt

noinst_LIBRARIES = libcore.a liblualayer.a
libcore_la_SOURCES =
libcore_a_SOURCES = $(libcore_la_SOURCES)
libcore_a_CFLAGS = $(AM_CFLAGS) $(profile_flags)
liblualayer_la_SOURCES =
liblualayer_a_SOURCES = $(liblualayer_la_SOURCES)
liblualayer_a_CPPFLAGS = $(AM_CPPFLAGS) $(LUA_LAYER_CFLAGS)
liblualayer_a_CFLAGS = $(libcore_a_CFLAGS)
core_libraries = -lltdl -lm

# One program, which acts by the name that it is called by.
bin_PROGRAMS = bin/quointex
bin_quointex_SOURCES = lua/main.c
bin_quointex_CPPFLAGS = $(liblualayer_a_CPPFLAGS) $(preload_cppflags)
bin_quointex_LDADD = liblualayer.a libcore.a $(LUA_LAYER_LIBS) -lunistring $(core_libraries)
bin_quointex_LDFLAGS = $(profile_flags) -Wl,--as-needed $(preloaded_objects) $(preload_list) $(preload_libraries)
EXTRA_bin_quointex_DEPENDENCIES = $(preloaded_objects) $(preload_list)
other_names = quoinlatex quoinlua quoin

# Lua and TeX files, installed below share/quoin under the paths that they have here.
nobase_dist_pkgdata_DATA =

pkginclude_HEADERS =
pkgconfig_DATA = quoin.pc
EXTRA_DIST = bootstrap LICENSE .ci .clang-format .clang-tidy .luacheckrc
EXTRA_DIST += debian/changelog debian/control debian/copyright debian/rules debian/source
CLEANFILES = lib/quoin/staged

# $(call files_below,FOLDERS): the source files there, by their paths from the top.
files_below = $(shell cd $(srcdir) && find $(1) -name cache -prune -o -type f ! -name '*.test' ! -name '*~' -print)

include include/Fragment.am
include core/build/Fragment.am
include core/cli/Fragment.am
include core/expand/Fragment.am
include core/font/Fragment.am
include core/format/Fragment.am
include core/input/Fragment.am
include core/math/Fragment.am
include core/node/Fragment.am
include core/page/Fragment.am
include core/paragraph/Fragment.am
include core/registry/Fragment.am
include core/report/Fragment.am
include core/state/Fragment.am
include lua/Fragment.am
include plugins/Fragment.am
include plugins/curl/Fragment.am
include plugins/colorfont/Fragment.am
include plugins/dvi/Fragment.am
include plugins/ghostscript/Fragment.am
include plugins/graphicsmagick/Fragment.am
include plugins/jbig2/Fragment.am
include plugins/fastshape/Fragment.am
include plugins/harfbuzz/Fragment.am
include plugins/jpeg/Fragment.am
include plugins/jpeg2000/Fragment.am
include plugins/kpathsea/Fragment.am
include plugins/metapost/Fragment.am
include plugins/metatex/Fragment.am
include plugins/mpdecimal/Fragment.am
include plugins/mysql/Fragment.am
include plugins/opentype/Fragment.am
include plugins/pdf/Fragment.am
include plugins/pk/Fragment.am
include plugins/pdfe/Fragment.am
include plugins/pdfimage/Fragment.am
include plugins/png/Fragment.am
include plugins/sql/Fragment.am
include plugins/sqlite/Fragment.am
include plugins/synctex/Fragment.am
include plugins/tfm/Fragment.am
include plugins/type1/Fragment.am
include plugins/zint/Fragment.am
include plugins/zip/Fragment.am
include t/Fragment.am
include t/bench/Fragment.am
include doc/Fragment.am

all-local: lib/quoin/staged

lib/quoin/staged: Makefile
	$(AM_V_GEN)rm -rf lib/quoin share/quoin && $(MKDIR_P) bin include lib/quoin/plugins share/quoin
	$(AM_V_at)for name in $(other_names); do rm -f bin/$$name && $(LN_S) quointex bin/$$name; done
	$(AM_V_at)test -d include/quoin || $(LN_S) -f "$(abs_top_srcdir)/include/quoin" include
	$(AM_V_at)$(LN_S) "$(abs_top_srcdir)/lua" "$(abs_top_srcdir)/plugins" share/quoin
	$(AM_V_at)for name in $(plugin_names); do \
	    $(LN_S) "$(abs_top_srcdir)/plugins/$$name/$$name.manifest" lib/quoin/plugins || exit; \
	done
	$(AM_V_at)for name in $(module_names); do \
	    $(LN_S) ../../../plugins/$$name/$(LT_OBJDIR)/$$name.so lib/quoin/plugins || exit; \
	done
	$(AM_V_at)touch $@

install-exec-hook:
	cd "$(DESTDIR)$(bindir)" && for name in $(other_names); do rm -f $$name && $(LN_S) quointex $$name; done

# The manifest takes the place of Libtool's description of a module, and the program that of its archive.
install-data-hook:
	for name in $(plugin_names); do rm -f "$(DESTDIR)$(plugindir)/$$name".la "$(DESTDIR)$(plugindir)/$$name".a; done

uninstall-local: uninstall-manual
	for name in $(other_names); do rm -f "$(DESTDIR)$(bindir)/$$name"; done
	for name in $(module_names); do rm -f "$(DESTDIR)$(plugindir)/$$name.so"; done

# A folder stays if another package has files in it.
uninstall-hook:
	for folder in "$(pkglibdir)" "$(pkgdatadir)" "$(pkgincludedir)" "$(docdir)"; do \
	    test ! -d "$(DESTDIR)$$folder" || find "$(DESTDIR)$$folder" -type d -empty -delete || exit; \
	done

clean-local:
	rm -rf bin lib share t/cache
	test ! -h include/quoin || rm include/quoin
