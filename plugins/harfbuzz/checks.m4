QUOIN_PLUGIN([harfbuzz], [harfbuzz lua5.4])
