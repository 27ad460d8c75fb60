QUOIN_PLUGIN([tfm], [])
