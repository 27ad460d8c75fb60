QUOIN_PLUGIN([synctex], [zlib])
