AC_PREREQ([2.69])
AC_INIT([Quoin],
        m4_esyscmd_s([sed -n 's/^#define QUOIN_VERSION "\(.*\)"/\1/p' include/quoin/plugin.h]),
        [], [quoin])

# After each check Autoconf removes "core", meaning a core dump; here that is a folder.
rm() {
    if test "$1 $2" = "-f core"; then
        shift 2
        set -- -f "$@"
    fi
    command rm "$@"
}

# When make reruns this script, only failures are news.
AS_IF([test "$no_create" = yes], [exec AS_MESSAGE_FD>/dev/null])

AC_CONFIG_SRCDIR([include/quoin/plugin.h])
AC_CONFIG_AUX_DIR([.autotools])
AC_CONFIG_MACRO_DIR([.autotools])
AM_INIT_AUTOMAKE([1.16 foreign tar-ustar subdir-objects nostdinc -Wno-portability -Wno-syntax])
AM_SILENT_RULES([yes])

: "${AR_FLAGS=cr}"
AC_PROG_CC
AC_PROG_LN_S
LT_INIT([disable-static dlopen])
AC_SUBST([LT_OBJDIR], [$objdir])
PKG_PROG_PKG_CONFIG

AC_CHECK_HEADER([ltdl.h], [], [AC_MSG_ERROR([libltdl's headers are missing])])

PKG_CHECK_MODULES([LUA], [lua5.4])
PKG_CHECK_MODULES([LUA_LAYER], [lua5.4 lua5.4-lpeg lua5.4-filesystem zlib libmd])
PKG_CHECK_VAR([LUA_MODULE_FOLDER], [lua5.4], [INSTALL_LMOD])
PKG_CHECK_VAR([LUA_COMPILED_MODULE_FOLDER], [lua5.4], [INSTALL_CMOD])
AC_CHECK_HEADERS([unistr.h xxhash.h], [], [AC_MSG_ERROR([libunistring's or xxHash's headers are missing])])

PKG_INSTALLDIR

AC_ARG_ENABLE([training],
    [AS_HELP_STRING([--disable-training], [build once, without profile-guided optimization])], [],
    [AS_CASE([$cross_compiling:" $CFLAGS "], [no:*" -O2 "* | no:*" -O3 "*], [enable_training=yes])])
AS_IF([test "$enable_training" = yes], [
    AC_MSG_CHECKING([whether the compiler takes -fprofile-partial-training])
    usual_cflags=$CFLAGS
    CFLAGS="$CFLAGS -Werror -fprofile-generate -fprofile-partial-training"
    AC_LINK_IFELSE([AC_LANG_SOURCE([int main(void) { return 0; }])], [], [enable_training=no])
    CFLAGS=$usual_cflags
    AC_MSG_RESULT([$enable_training])])
AM_CONDITIONAL([TRAINING], [test "$enable_training" = yes])

m4_include([plugins/selection.m4])

m4_include([plugins/curl/checks.m4])
m4_include([plugins/colorfont/checks.m4])
m4_include([plugins/dvi/checks.m4])
m4_include([plugins/ghostscript/checks.m4])
m4_include([plugins/graphicsmagick/checks.m4])
m4_include([plugins/jbig2/checks.m4])
m4_include([plugins/fastshape/checks.m4])
m4_include([plugins/harfbuzz/checks.m4])
m4_include([plugins/jpeg/checks.m4])
m4_include([plugins/jpeg2000/checks.m4])
m4_include([plugins/kpathsea/checks.m4])
m4_include([plugins/metapost/checks.m4])
m4_include([plugins/metatex/checks.m4])
m4_include([plugins/mpdecimal/checks.m4])
m4_include([plugins/mysql/checks.m4])
m4_include([plugins/opentype/checks.m4])
m4_include([plugins/pdf/checks.m4])
m4_include([plugins/pk/checks.m4])
m4_include([plugins/pdfe/checks.m4])
m4_include([plugins/pdfimage/checks.m4])
m4_include([plugins/png/checks.m4])
m4_include([plugins/sql/checks.m4])
m4_include([plugins/sqlite/checks.m4])
m4_include([plugins/synctex/checks.m4])
m4_include([plugins/tfm/checks.m4])
m4_include([plugins/type1/checks.m4])
m4_include([plugins/zint/checks.m4])
m4_include([plugins/zip/checks.m4])

AC_CONFIG_FILES([Makefile quoin.pc:include/quoin.pc.in])
AC_OUTPUT
QUOIN_SUMMARY
