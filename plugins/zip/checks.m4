QUOIN_PLUGIN([zip], [libzip lua5.4])
