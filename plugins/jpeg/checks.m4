QUOIN_PLUGIN([jpeg], [libjpeg])
