# `make` builds faa20.elf, faa20.bin and faa20.hex for an STM32F405. `make qemu` boots it, with COM1 on the terminal.
# `make EXTRA=-DFAA20_CHECKED` builds it with bounds checks.

CROSS = arm-none-eabi-
CPU = -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16
# Reassociation would split chains of integer multiply-adds into multiplies and adds.
OPTIMISE = -O3 -fno-tree-reassoc
CFLAGS = $(CPU) -std=c99 -Wall -Wextra $(OPTIMISE) -ffp-contract=off -ffunction-sections -fdata-sections -I.. $(EXTRA)
LDFLAGS = $(CPU) -T stm32f405.ld -nostartfiles -Wl,--gc-sections $(EXTRA)

VPATH = ..
OBJECTS = $(notdir $(patsubst %.c,%.o,$(wildcard *.c ../faa20_*.c)))

all: faa20.elf faa20.bin faa20.hex

%.o: %.c $(wildcard *.h ../faa20*.h)
	$(CROSS)gcc $(CFLAGS) -c $< -o $@

faa20.elf: $(OBJECTS) stm32f405.ld
	$(CROSS)gcc $(LDFLAGS) $(OBJECTS) -lm -o $@
	$(CROSS)size $@

faa20.bin: faa20.elf
	$(CROSS)objcopy -O binary $< $@

faa20.hex: faa20.elf
	$(CROSS)objcopy -O ihex $< $@

qemu: faa20.elf
	qemu-system-arm -machine netduinoplus2 -display none -serial stdio -kernel $<

clean:
	rm -f *.o faa20.elf faa20.bin faa20.hex

.PHONY: all qemu clean
