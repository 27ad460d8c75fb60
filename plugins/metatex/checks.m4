QUOIN_PLUGIN([metatex], [lua5.4])
