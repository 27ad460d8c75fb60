QUOIN_PLUGIN([kpathsea], [kpathsea])
