QUOIN_PLUGIN([sql], [lua5.4])
