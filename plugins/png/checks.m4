QUOIN_PLUGIN([png], [libpng zlib])
