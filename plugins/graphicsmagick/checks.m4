QUOIN_PLUGIN([graphicsmagick], [lua5.4 GraphicsMagick])
