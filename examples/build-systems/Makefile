M2C ?= m2c
CFLAGS ?= -O2

dice: main.o scoring.o
	$(CC) $(LDFLAGS) $^ -o $@

main.o: scoring.h

# The folder's own time stamp tells of a new source; scoring.d lists the sources that were read.
scoring.c: rules
	$(M2C) emit rules/ --library -o scoring.c --header scoring.h --depfile scoring.d
scoring.h: scoring.c ;
-include scoring.d

.PHONY: clean
clean:
	rm -f dice *.o scoring.c scoring.h scoring.d
