QUOIN_PLUGIN([sqlite], [lua5.4 sqlite3 >= 3.37])
