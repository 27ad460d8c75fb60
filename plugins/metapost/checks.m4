QUOIN_PLUGIN([metapost], [lua5.4])
