# Builds an M program as firmware, and runs it on an emulated board:
#
#     make run BOARD=atmega328p NAME=blink
#
# NAME.c, if it exists, holds the program's externs, and NAME.in what arrives on its serial line.

BOARD = cortex-m0
NAME = lock
PROGRAM = $(NAME).m
SOURCES = $(wildcard $(NAME).c)
INPUT = $(wildcard $(NAME).in)
HEAP = 1024
BUILD = build/$(BOARD)/$(NAME)

M2C ?= m2c
M2CFLAGS = -Os --ints small

# The ATmega starts through avr-libc. The others link no C library.
bare = -nostdlib boards/reset.c -T boards/sections.ld \
    -Wl,--defsym=flash_start=$(1),--defsym=flash_size=$(2) \
    -Wl,--defsym=ram_start=$(3),--defsym=ram_size=$(4)

TOOLS_cortex-m0 = arm-none-eabi-
FLAGS_cortex-m0 = -mcpu=cortex-m0 -mthumb $(call bare,0,256K,0x20000000,16K)
TOOLS_rv32imac = riscv64-unknown-elf-
FLAGS_rv32imac = -march=rv32imac -mabi=ilp32 $(call bare,0x80000000,4M,0x80400000,4M)
TOOLS_atmega328p = avr-
FLAGS_atmega328p = -mmcu=atmega328p

TOOLS = $(or $(TOOLS_$(BOARD)),$(error BOARD must be cortex-m0, rv32imac or atmega328p))
FLAGS = $(FLAGS_$(BOARD)) -std=c99 -pedantic -Wall -Wextra -Werror -Os -ffreestanding \
    -ffunction-sections -fdata-sections -Wl,--gc-sections \
    -DHEAP_BYTES=$(HEAP) $(if $(INPUT),-DINPUT='"$(INPUT)"')

GENERATED = $(if $(PROGRAM),$(BUILD)/program.c)
IMAGE = $(BUILD)/image.elf

.PHONY: image run size clean FORCE

image: $(IMAGE)

run: $(IMAGE)
	@boards/emulate $(BOARD) $(IMAGE)

# Static RAM leaves out the heap and the stack.
size: $(IMAGE)
	@$(TOOLS)size $(IMAGE) | awk 'NR == 2 { print "flash=" $$1 + $$2, "ram=" $$2 + $$3 - $(HEAP) }'

clean:
	rm -rf build

$(IMAGE): $(GENERATED) $(SOURCES) $(INPUT) $(wildcard boards/*) $(BUILD)/settings
	$(TOOLS)gcc $(FLAGS) boards/port.c boards/$(BOARD).c $(GENERATED) $(SOURCES) -lgcc -o $@

$(BUILD)/program.c: $(PROGRAM) $(BUILD)/settings
	$(M2C) emit --freestanding $(M2CFLAGS) $(PROGRAM) -o $@
	@touch $@

# Changes, and so rebuilds the image, when a variable does.
SETTINGS = $(PROGRAM) $(SOURCES) $(INPUT) $(HEAP) $(M2CFLAGS)
$(BUILD)/settings: FORCE
	@mkdir -p $(BUILD)
	@echo '$(SETTINGS)' | cmp -s - $@ || echo '$(SETTINGS)' > $@
