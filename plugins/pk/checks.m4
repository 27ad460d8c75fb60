QUOIN_PLUGIN([pk], [])
