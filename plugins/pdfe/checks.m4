QUOIN_PLUGIN([pdfe], [lua5.4])
