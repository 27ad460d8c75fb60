# Builds the tutorial's plugins against the Quoin that pkg-config finds.
QUOIN_CFLAGS = $(shell pkg-config --cflags quoin)
CFLAGS = -O2 -Wall -Wextra

all: twice.so ties.so dots.so graymap.so checksum.so

checksum.so: LIBRARIES = $(shell pkg-config --cflags --libs lua5.4 zlib)

%.so: %.c
	$(CC) -shared -fPIC $(QUOIN_CFLAGS) $(CFLAGS) -Wl,--no-undefined -o $@ $< $(LIBRARIES)
