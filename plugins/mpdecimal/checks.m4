dnl Not built by default without the type, nor into the program, where libdfp would slow every job.
AC_CHECK_TYPE([_Decimal128], [], [: "${enable_mpdecimal=no}"])
AS_IF([test "$enable_static_plugins" = yes], [: "${enable_mpdecimal=no}"])
QUOIN_PLUGIN([mpdecimal], [libdfp])
