QUOIN_PLUGIN([dvi], [])
