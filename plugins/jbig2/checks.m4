QUOIN_PLUGIN([jbig2], [])
