QUOIN_PLUGIN([png], [libpng])
