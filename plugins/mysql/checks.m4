QUOIN_PLUGIN([mysql], [lua5.4 libmariadb])
