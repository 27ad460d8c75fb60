QUOIN_PLUGIN([colorfont], [lua5.4 harfbuzz expat zlib])
