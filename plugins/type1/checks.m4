QUOIN_PLUGIN([type1], [])
