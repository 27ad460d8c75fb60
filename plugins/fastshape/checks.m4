QUOIN_PLUGIN([fastshape], [lua5.4])
