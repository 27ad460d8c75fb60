QUOIN_PLUGIN([pdfimage], [libqpdf])
