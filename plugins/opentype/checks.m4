QUOIN_PLUGIN([opentype], [harfbuzz-subset lua5.4])
