QUOIN_PLUGIN([curl], [lua5.4 libcurl >= 7.85])
