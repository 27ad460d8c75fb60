QUOIN_PLUGIN([opentype], [freetype2 harfbuzz-subset lua5.4])
