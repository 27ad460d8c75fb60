QUOIN_PLUGIN([ghostscript], [lua5.4 libmd], [ghostscript/iapi.h], [gs], [gsapi_new_instance])
