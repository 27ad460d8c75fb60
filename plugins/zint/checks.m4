QUOIN_PLUGIN([zint], [lua5.4], [zint.h], [zint], [ZBarcode_BarcodeName])
