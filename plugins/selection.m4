dnl Which plugins are built. doc/packaging.md describes the flags.

dnl Those without which no LaTeX document becomes a PDF file.
m4_define([QUOIN_ESSENTIAL_PLUGINS], [kpathsea opentype pdf tfm type1])

AC_DEFUN([QUOIN_PLUGIN_FLAGS], [
AC_ARG_ENABLE([plugins],
    [AS_HELP_STRING([--enable-plugins=SET],
        [what to build of the plugins that no flag names: found (the default), all, essential or none])],
    [], [enable_plugins=found])
AS_CASE([$enable_plugins],
    [yes], [enable_plugins=all],
    [no], [enable_plugins=none],
    [found | all | essential | none], [],
    [AC_MSG_ERROR([--enable-plugins takes found, all, essential or none, not "$enable_plugins"])])

AC_ARG_ENABLE([static-plugins],
    [AS_HELP_STRING([--enable-static-plugins], [link the plugins into the program])],
    [], [enable_static_plugins=no])
AS_CASE([$enable_static_plugins],
    [yes], [AC_CHECK_TOOL([OBJCOPY], [objcopy])
            test -n "$OBJCOPY" || AC_MSG_ERROR([--enable-static-plugins needs objcopy])],
    [no], [],
    [AC_MSG_ERROR([--enable-static-plugins takes no value])])
AM_CONDITIONAL([STATIC_PLUGINS], [test "$enable_static_plugins" = yes])

# quoin_choose NAME ENABLE-VALUE WITH-VALUE: sets $quoin_choice to yes, no or auto.
quoin_choose() {
    quoin_choice=${2:-$[3]}
    AS_CASE([$quoin_choice:$enable_plugins],
        [yes:* | no:* | auto:*], [],
        [:found], [quoin_choice=auto],
        [:all], [quoin_choice=yes],
        [:none], [quoin_choice=no],
        [:essential], [AS_CASE([" QUOIN_ESSENTIAL_PLUGINS "], [*" $[1] "*], [quoin_choice=yes], [quoin_choice=no])],
        [AC_MSG_ERROR([--enable-$[1] takes yes, no or auto, not "$quoin_choice"])])
}

# quoin_settle NAME: turns $quoin_choice into yes or no, given what $quoin_lacking lists.
quoin_settle() {
    AS_CASE([$quoin_choice:$quoin_lacking],
        [no:*], [quoin_verdict="no (disabled)"],
        [*:], [quoin_choice=yes quoin_verdict=yes],
        [auto:*], [quoin_choice=no quoin_verdict="no (not found:$quoin_lacking)"],
        [AC_MSG_ERROR([the $[1] plugin was asked for, but this was not found:$quoin_lacking
Install its development files, or configure with --disable-$[1].])])
    AS_CASE([$quoin_choice:" QUOIN_ESSENTIAL_PLUGINS "], [no:*" $[1] "*], [quoin_missed="$quoin_missed $[1]"])
    quoin_summary="$quoin_summary$(printf '    %-16s %s' "$[1]" "$quoin_verdict")$as_nl"
}
quoin_summary= quoin_missed=
])

dnl QUOIN_PLUGIN(NAME, MODULES, [HEADER, LIBRARY, FUNCTION])
dnl Adds --enable-NAME, with --with-NAME as its alias, and looks for the pkg-config modules that the plugin needs
dnl and for one library that pkg-config does not know. Sets NAME_CFLAGS, NAME_LIBS and the conditional WITH_NAME,
dnl all in upper case.
AC_DEFUN([QUOIN_PLUGIN], [
AC_REQUIRE([QUOIN_PLUGIN_FLAGS])
m4_pushdef([PREFIX], m4_toupper([$1]))
AC_ARG_ENABLE([$1], [AS_HELP_STRING([--enable-$1],
    [build the $1 plugin]m4_ifnblank([$2$4], [[ (needs ]m4_normalize([$2 ]m4_ifnblank([$4], [lib$4]))[)]]))])
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [the same as --disable-$1])])
quoin_choose $1 "$enable_$1" "$with_$1"
quoin_lacking=
AS_IF([test $quoin_choice != no], [
    m4_ifnblank([$2], [PKG_CHECK_MODULES(PREFIX, [$2], [], [
        quoin_lacking=$($PKG_CONFIG --exists --print-errors --errors-to-stdout --short-errors "$2" |
            sed -n "s/^Package '\(@<:@^'@:>@*\)'.*not found$/ \1/p" | tr -d '\n')
        : "${quoin_lacking:= $2}"])])
    m4_ifnblank([$4], [
        AC_CHECK_HEADER([$3],
            [AC_CHECK_LIB([$4], [$5], [PREFIX[]_LIBS="$PREFIX[]_LIBS -l$4"], [quoin_lacking="$quoin_lacking lib$4"])],
            [quoin_lacking="$quoin_lacking $3"])
        AC_SUBST(PREFIX[_LIBS])])
    :])
quoin_settle $1
AM_CONDITIONAL([WITH_]PREFIX, [test $quoin_choice = yes])
m4_popdef([PREFIX])
])

AC_DEFUN([QUOIN_SUMMARY], [
AS_IF([test "$enable_static_plugins" = yes],
    [quoin_linking="linked into the program"], [quoin_linking="modules, loaded on demand"])
cat >&AS_MESSAGE_FD <<END

Quoin $PACKAGE_VERSION
  prefix             $prefix
  compiler           $CC $CFLAGS
  plugins            $quoin_linking
$(printf %s "$quoin_summary" | sort)

END
AS_IF([test -n "$quoin_missed"], [AC_MSG_WARN([LaTeX documents need these plugins, which are left out:$quoin_missed])])
])
