QUOIN_PLUGIN([pdf], [zlib libmd lua5.4])
